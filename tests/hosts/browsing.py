"""Driving Chromium."""

import io
import json
import os
import shutil
from base64 import b64decode
from collections import Counter

from PIL import Image

FLAGS = """headless enable-unsafe-swiftshader disable-quic no-first-run disable-sync
disable-background-networking disable-component-update window-size=1366,900"""
LAPTOP, PHONE = (1366, 768), (360, 740)
SLIDE = """const slider = document.getElementById(arguments[0]);
slider.value = arguments[1];
slider.dispatchEvent(new Event("input"));"""


def chromium(*flags, moving=False):
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    still = [] if moving else ["force-prefers-reduced-motion"]
    for flag in (*FLAGS.split(), *flags, *["no-sandbox"] * as_root, *still):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


def until(browser, condition, seconds=90):
    from selenium.webdriver.support.wait import WebDriverWait

    return WebDriverWait(browser, seconds, 0.05).until(
        lambda x: x.execute_script(f"return {condition}")
    )


def complaints(browser):
    """Console messages, and requests for anything but the page itself or its own server."""
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = [
        x["params"]["request"]["url"] for x in events if x["method"] == "Network.requestWillBeSent"
    ]
    own = browser.current_url.partition("#")[0], "data:", "blob:", "chrome"
    # The driver of a machine without a graphics card remarks on its own speed.
    messages = [x["message"] for x in browser.get_log("browser") if "GPU stall" not in x["message"]]
    return [url for url in urls if not url.startswith(own)] + messages


def colours(browser):
    """Of the first 3D view, each with its count of pixels."""
    picture = browser.execute_script(
        """const {stage} = document.querySelector(".viewer").viewer;
        stage.render();
        return stage.renderer.domElement.toDataURL()"""
    )
    image = Image.open(io.BytesIO(b64decode(picture.partition(",")[2]))).convert("RGB")
    return Counter({colour: count for count, colour in image.getcolors(1 << 24)})


def shown_parts(browser):
    bodies = 'document.querySelector(".viewer").viewer.stage.bodies'
    return set(
        browser.execute_script(f"return {bodies}.filter((x) => x.visible).map((x) => x.name)")
    )


def set_control(browser, name, value):
    browser.execute_script(
        'arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event("input"))',
        browser.find_element("name", name),
        value,
    )


def on_screen(browser, width, height, dark=False):
    """A narrow one is a phone's."""
    screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    theme = {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [theme]})


def in_sight(browser, selector):
    """Whether all that it selects lies within the window, and nothing covers its middle."""
    return browser.execute_script(
        """const found = [...document.querySelectorAll(arguments[0])];
        return found.length > 0 && found.every((element) => {
          const {left, top, right, bottom} = element.getBoundingClientRect();
          const seen = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
          return Math.min(left, top, innerWidth - right, innerHeight - bottom) > -1
            && element.contains(seen);
        })""",
        selector,
    )


def text_of(browser, selector):
    return browser.execute_script(
        "return document.querySelector(arguments[0]).textContent.trim()", selector
    )


def key_figures(browser):
    return dict(
        browser.execute_script(
            """return [...document.querySelector(".key-figures").children]
            .map(({children: [name, value]}) => [name.textContent, value.firstChild.data])"""
        )
    )
