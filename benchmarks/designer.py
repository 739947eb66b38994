"""How soon the designer answers, and whether it grows: python -m benchmarks.designer

It needs the extra `hosts`, Chromium and ChromeDriver.
"""

import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import Any

import psutil

from tests.hosts.browsing import chromium, until
from tests.hosts.test_designer import choose, opened
from tests.serving import asked, serving
from tests.support import EXAMPLES

from .speed import show

# From the key's event to the frame that shows the picture, and to the verdict, in the page's clock.
_TIMED_CHANGE = """const done = arguments[1], panel = document.querySelector(".panel"), times = {};
const input = document.getElementById("keys-friction"), start = performance.now();
const watcher = new MutationObserver(() => {
  const {state} = panel.dataset;
  if (state === "building") return;
  times.picture ??= new Promise((at) => requestAnimationFrame(() => at(performance.now() - start)));
  if (state !== "pictured") times.verdict ??= performance.now() - start;
  if (state !== "rated") return;
  const whole = performance.now() - start;
  watcher.disconnect();
  times.picture.then((picture) => done([picture / 1000, times.verdict / 1000, whole / 1000]));
});
watcher.observe(panel, {attributeFilter: ["data-state"]});
input.value = arguments[0];
input.dispatchEvent(new Event("input"));"""


def megabytes(process: Any, browser: Any) -> tuple[float, float]:
    """Of the server with its workers, each page counted once; and of the page's script."""
    server = psutil.Process(process.pid)
    browser.execute_cdp_cmd("HeapProfiler.collectGarbage", {})
    heap = browser.execute_cdp_cmd("Runtime.getHeapUsage", {})
    family = [server, *server.children(recursive=True)]
    page = heap["usedSize"] + heap.get("backingStorageSize", 0)
    return sum(x.memory_full_info().pss for x in family) / 1e6, page / 1e6


def main() -> None:
    with serving() as (address, process), chromium() as browser:
        opened(browser, address, type="planetary")
        for name in EXAMPLES:
            choose(browser, f"example-{name}")
            # Nothing is kept from one change to the next, so any key costs as much.
            runs = [browser.execute_async_script(_TIMED_CHANGE, x) for x in (0.06, 0.07, 0.09)]
            show(f"{name}: picture", median(x[0] for x in runs), 0.5)
            show(f"{name}: verdict", median(x[1] for x in runs), 1.5)
            print(f"{name}: confirmed and rated after {median(x[2] for x in runs):.2f} s")
        choose(browser, "type-gear-pair")
        for count in range(201):
            if count % 100 == 0:
                until(browser, 'document.querySelector(".panel").dataset.state === "rated"')
                server, page = megabytes(process, browser)
                print(
                    f"after {count} changes: server {server:.0f} MB, page {page:.1f} MB", flush=True
                )
            browser.execute_async_script(_TIMED_CHANGE, round(0.05 + count / 1e4, 4))
        start = time.perf_counter()
        with ThreadPoolExecutor(20) as threads:
            answers = list(threads.map(lambda x: asked(address, "verdict", width=x), range(5, 25)))
        seconds = time.perf_counter() - start
        print(
            f"{sum(x['ok'] for x in answers)} of 20 verdicts asked for at once, in {seconds:.1f} s"
        )


if __name__ == "__main__":
    main()
