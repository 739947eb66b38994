"""Draw the pictures of the designer's gallery: python -m tools.write_gallery [EXAMPLE ...]

Run it after adding or changing an example. It needs the extra `hosts`, Chromium and ChromeDriver.
"""

import io
import sys
from base64 import b64decode

from PIL import Image

from tests.hosts.browsing import chromium
from tests.serving import serving
from tests.support import EXAMPLES, ROOT

GALLERY = ROOT / "cq_gears" / "designer" / "static" / "gallery"
_DRAW = """const [name, done] = arguments;
const {sceneOf, thumbnails} = await import("./thumbnails.js");
const {examples} = await (await fetch("api/catalogue")).json();
done(thumbnails([await sceneOf(examples[name])])[0].toDataURL());"""

if __name__ == "__main__":
    with serving() as (address, _), chromium() as browser:
        browser.get(address)
        for name in sys.argv[1:] or EXAMPLES:
            data = browser.execute_async_script(_DRAW, name).partition(",")[2]
            Image.open(io.BytesIO(b64decode(data))).save(GALLERY / f"{name}.webp", quality=80)
