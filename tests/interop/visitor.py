"""Driving headless Chromium."""

import os
import shutil
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # With the driver's path, Selenium downloads nothing.
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


class Visitor:
    """Someone with a browser, at one server."""

    def __init__(self, driver, origin):
        self.driver, self.origin = driver, origin

    def open(self, path):
        self.driver.get(self.origin + path)

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return [it.get_property("textContent") for it in self.driver.find_elements(By.CSS_SELECTOR, selector)]

    def wait(self, condition):
        WebDriverWait(self.driver, 60, 0.05).until(lambda driver: driver.execute_script(f"return {condition}"))

    def leave(self, action):
        """Does something that loads another page."""
        self.driver.execute_script("window.isOld = true")
        action()
        self.wait("!window.isOld && document.readyState == 'complete'")

    def follow(self, text):
        self.leave(self.driver.find_element(By.PARTIAL_LINK_TEXT, text).click)

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def tab_to(self, selector):
        """Presses Tab until an element has the focus, and counts the presses."""
        for presses in range(1, 40):
            self.press(Keys.TAB)
            if self.driver.switch_to.active_element == self.find(selector):
                return presses
        pytest.fail(f"the keyboard does not reach {selector}")

    def resize(self, width):
        metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def prefer(self, scheme):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def serious_violations(self):
        """What axe-core finds on the page, in dark and in light."""
        self.driver.execute_script(Path(os.environ["XMPGRAPH_AXE"]).read_text())
        found = []
        for scheme in ("dark", "light"):
            self.prefer(scheme)
            found += self.driver.execute_async_script("axe.run().then(it => arguments[0](it.violations))")
        serious = [it for it in found if it["impact"] in ("serious", "critical")]
        return [(it["id"], node["html"], node["failureSummary"]) for it in serious for node in it["nodes"]]
