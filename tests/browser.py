"""Headless Chromium and a server in a thread, for the tests of web pages."""

import asyncio
import contextlib
import os
import shutil
import threading

import pytest
from aiohttp import web
from selenium import webdriver
from speaking import need

from sayso.tools.page_server import bind

QUIET_BROWSER = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--mute-audio"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--disable-dev-shm-usage", "--no-proxy-server"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextlib.contextmanager
def chromium(download_folder=None, microphone=None):
    """A selenium driver that reaches only 127.0.0.1 and files. Skips if there is no Chromium.

    `microphone` is a WAV file, which plays in a loop from whenever a page opens the microphone.
    """
    need("chromium", "chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in QUIET_BROWSER + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    if microphone is not None:
        options.add_argument("--use-fake-ui-for-media-stream")
        options.add_argument("--use-fake-device-for-media-stream")
        options.add_argument(f"--use-file-for-fake-audio-capture={microphone}")
    if download_folder is not None:
        prefs = {"default_directory": str(download_folder), "prompt_for_download": False}
        options.add_experimental_option("prefs", {"download": prefs})
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "localhost,127.0.0.1")
        with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as it:
            yield it


@contextlib.contextmanager
def served(app, port=0):
    """Serves on 127.0.0.1, and gives the port."""
    runner = web.AppRunner(app, shutdown_timeout=0.1)
    with (
        bind("127.0.0.1", port) as listening,
        asyncio.Runner(loop_factory=asyncio.new_event_loop) as main,
    ):
        main.run(runner.setup())
        main.run(web.SockSite(runner, listening).start())
        loop = main.get_loop()
        (thread := threading.Thread(target=loop.run_forever)).start()
        try:
            yield listening.getsockname()[1]
        finally:
            loop.call_soon_threadsafe(loop.stop)
            thread.join()
            main.run(runner.cleanup())


@contextlib.contextmanager
def phone(browser, height=667):
    screen = {"width": 375, "height": height, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    try:
        yield
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
