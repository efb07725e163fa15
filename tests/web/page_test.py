"""The status page in headless Chromium, and the metrics in promtool, during a live run."""

import json
import os
import re
import shutil
import signal
import socket
import urllib.request

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from tests.deploy import sandbox
from tests.support import processes

PORT = 8080
URL = f"http://127.0.0.1:{PORT}/"
NAME = "<img src=x onerror=\"document.body.id='run'\"> & \\ </td>'"


def fetch(path):
    with urllib.request.urlopen(URL + path) as response:
        return response.read().decode()


class PageTest(processes.TestCase):
    def start_run(self, max_size=34):
        coordinator = self.start_coordinator("--max-size", max_size, "--http", PORT,
                                             "--job-time=200ms")
        coordinator.wait_for_log(f"status page at {URL}")
        return coordinator

    def open_browser(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-background-networking",
                     "disable-component-update", "disable-dev-shm-usage", "no-first-run",
                     "window-size=1120,1400"):
            options.add_argument("--" + flag)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                        options=options)
        self.addCleanup(self.browser.quit)
        self.browser.get(URL)

    def texts(self, selector):
        """Read in one step, since the page replaces its content as it goes."""
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def wait_for(self, selector):
        return processes.wait_for(lambda: self.texts(selector), selector)

    def wait_for_text(self, selector, pattern):
        processes.wait_for(lambda: any(re.search(pattern, text) for text in self.texts(selector)),
                           f"{pattern} in {selector}")

    def test_page_follows_a_live_run_through_a_restart(self):
        coordinator = self.start_run()
        self.open_browser()
        self.assertEqual(self.texts("#state"), ["Waiting for workers"])
        self.assertEqual(self.texts("#sizes td:first-child"), [str(n) for n in range(34, 3, -1)])

        worker = self.start_worker("--name", NAME)
        self.assertEqual(self.wait_for("#workers .name"), [NAME])
        self.wait_for("#throughput polyline")
        self.wait_for_text("#state", r"^Running$")
        self.wait_for_text("#time-left .figure", r"^\d")
        self.wait_for_text("#workers td:nth-last-child(2)", r"^[1-9]")
        self.wait_for_text("#workers td:last-child", r" ago$")
        # A run's first jobs reach only the small sizes.
        self.wait_for_text("#sizes tr:first-child td:nth-child(3)", r"^[1-9]")
        self.assertEqual(self.texts("img, #run"), [])
        self.browser.save_screenshot(os.environ["TEST_UNDECLARED_OUTPUTS_DIR"] + "/page.png")

        loaded = self.browser.execute_script(
            "return performance.getEntriesByType('resource').map(entry => entry.name)")
        self.assertEqual(set(loaded), {URL, URL + "page.css", URL + "page.js"})
        self.assertEqual(self.browser.get_log("browser"), [])

        worker.signal(signal.SIGTERM)
        worker.wait()
        coordinator.kill()
        self.assertIn("not answering", self.wait_for("#offline:not([hidden])")[0])
        self.start_run()
        self.wait_for("#offline[hidden]")
        counts = [f"{int(size['classes']):,}" for size in reversed(self.status()["sizes"])]
        self.assertEqual(self.texts("#sizes td:nth-child(3)"), counts)
        self.assertNotEqual(counts[0], "0")

    def test_metrics_pass_promtool_and_nothing_shows_the_token(self):
        self.start_run()
        for _ in range(2):
            self.start_worker("--name", NAME)
        metrics = processes.wait_for(
            lambda: "\nbitrade_workers 2\n" in (text := fetch("metrics"))
            and "\nbitrade_time_left_seconds" in text and text, "the workers' rate")
        sandbox.output("promtool", "check", "metrics", stdin=metrics)
        self.assertEqual(metrics.count("\nbitrade_worker_silence_seconds{"), 2)
        self.assertIn('\nbitrade_expected_classes{size="24"} 297753519\n', metrics)
        token = json.loads((self.folder / "run.access").read_text())["token"]
        self.assertNotIn(token, metrics + fetch(""))

    def test_silent_viewers_do_not_keep_the_coordinator_from_ending(self):
        coordinator = self.start_run(12)
        for _ in range(100):
            self.addCleanup(socket.create_connection(("127.0.0.1", PORT)).close)
        self.start_worker()
        self.assert_published(self.finish(coordinator), 12)


if __name__ == "__main__":
    sandbox.main()
