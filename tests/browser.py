"""Headless Chromium, for the tests of web pages."""

import contextlib
import os
import shutil

import pytest
from selenium import webdriver
from speaking import need

QUIET_BROWSER = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--mute-audio"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--disable-dev-shm-usage", "--no-proxy-server"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextlib.contextmanager
def chromium(download_folder=None):
    """A selenium driver that reaches only 127.0.0.1 and files. Skips if there is no Chromium."""
    need("chromium", "chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in QUIET_BROWSER + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    if download_folder is not None:
        prefs = {"default_directory": str(download_folder), "prompt_for_download": False}
        options.add_experimental_option("prefs", {"download": prefs})
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "localhost,127.0.0.1")
        with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as it:
            yield it
