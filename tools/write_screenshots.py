"""Take the manual's pictures of the designer and the report: python -m tools.write_screenshots

It needs the extra `hosts`, Chromium and ChromeDriver.
"""

import io
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image

from tests.hosts.browsing import LAPTOP, chromium, on_screen, until
from tests.hosts.test_designer import settled
from tests.serving import serving
from tests.support import ROOT, example

_EXAMPLE = "compact-planetary"
_STEP = 17


def save(browser: Any, name: str) -> None:
    browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
    image = Image.open(io.BytesIO(browser.get_screenshot_as_png()))
    image.convert("RGB").save(ROOT / "docs" / "images" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    with serving() as (address, _), chromium() as browser, tempfile.TemporaryDirectory() as folder:
        on_screen(browser, *LAPTOP)
        browser.get(address)
        until(browser, "document.images.length && [...document.images].every((x) => x.complete)")
        save(browser, "start")
        browser.find_element("id", f"example-{_EXAMPLE}").click()
        settled(browser)
        save(browser, "designer")
        example(_EXAMPLE).export(folder, formats="html")
        browser.get(f"{Path(folder, 'report.html').as_uri()}#step-{_STEP}")
        until(browser, '"ready" in document.body.dataset')
        save(browser, "report")
