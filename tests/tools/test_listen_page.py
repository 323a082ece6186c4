"""All four kinds of listening test in Chromium, by keyboard alone. A script gives the answers."""

import asyncio
import contextlib
import json
import re
import threading

import numpy as np
import pytest
import soundfile
from aiohttp import web
from browser import chromium, phone, served
from selenium.webdriver import ActionChains, Keys
from speaking import wait_until
from support import succeed

from sayso.tools.listen import results
from sayso.tools.listen.design import Check
from sayso.tools.listen.server import listening_app
from sayso.tools.listen.store import open_store

TEXT = ["Wash the red cow.", "Lift <b>two</b> doors."]
# Plays at top speed, and notes each sound's address and length.
WATCH = """
window.played = [];
const play = HTMLMediaElement.prototype.play;
HTMLMediaElement.prototype.play = function () {
  Object.assign(this, { preservesPitch: false, playbackRate: window.speed ?? 16 });
  this.addEventListener("ended", () => played.push([this.src, this.duration]));
  this.addEventListener("playing", () => { window.isPlaying = true; });
  return play.call(this);
};
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as it:
        it.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": WATCH})
        yield it


class Sitting:
    """The system "longer" plays a longer tone than "shorter", by which the script knows it."""

    def __init__(self, browser, study):
        self.browser, self.study = browser, study
        self.server_may_answer = threading.Event()
        self.server_may_answer.set()

    def press(self, *keys):
        ActionChains(self.browser, duration=0).send_keys(*keys).perform()

    def wait_for(self, text):
        wait_until(lambda: text in self.browser.execute_script("return document.body.innerText"))

    def play(self):
        """Whether it was the longer tone."""
        self.press(Keys.SPACE)
        wait_until(lambda: self.browser.execute_script("return played.length"))
        address, seconds = self.browser.execute_script("return played.pop()")
        assert not re.search("longer|shorter|Wash|Lift", address + self.browser.page_source)
        return seconds > 1

    def choose(self, nth):
        self.press(Keys.TAB, Keys.SPACE, Keys.RIGHT * (nth - 1))

    def answer(self, kind, page):
        """Obeys a check, and otherwise favours the longer tone."""
        told = page.expected if isinstance(page, Check) else None
        is_longer = self.play()
        if kind == "mos":
            self.choose(told or (5 if is_longer else 2))
        elif kind == "ab":
            self.press(Keys.TAB)
            self.play()
            self.choose(told or (1 if is_longer else 2))
        elif kind == "rank":
            first, second = told or ([1, 2] if is_longer else [2, 1])
            self.choose(first)
            self.press(Keys.TAB)
            self.play()
            self.choose(second)
        else:
            self.press(told or (TEXT[page.sentence] if is_longer else "?"))
        self.press(Keys.ENTER)

    def open_afresh(self, address):
        self.browser.get("about:blank")
        self.browser.get(address)

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def listener(self):
        [only] = results.read(self.study).listeners.values()
        return only


@contextlib.contextmanager
def sitting(browser, folder, kind, *options, text=TEXT):
    (folder / "text").write_text("\n".join(text), "utf-8")
    systems, study = [folder / "longer", folder / "shorter"], folder / "study"
    for system, n_samples in zip(systems, (6400, 1600), strict=True):
        system.mkdir()
        for name in ("1.wav", "2.wav"):
            soundfile.write(system / name, 0.3 * np.sin(0.3 * np.arange(n_samples)), 8000)
    succeed("listen", "new", kind, *systems, "-f", folder / "text", "-o", study, *options)
    it = Sitting(browser, study)

    @web.middleware
    async def hold_up(request, handler):
        await asyncio.to_thread(it.server_may_answer.wait, 60)
        return await handler(request)

    with open_store(study) as store:
        (app := listening_app(store, "127.0.0.1")).middlewares.append(hold_up)
        with served(app) as port:
            browser.get(f"http://127.0.0.1:{port}/")
            it.wait_for("Start")
            it.press(Keys.ENTER)
            it.wait_for("1 of")
            yield it


@pytest.mark.parametrize(
    ("kind", "measure", "expected"),
    [
        ("mos", "mos", [5, 2]),
        ("ab", "preference", [100, 0]),
        ("rank", "rank", [1, 2]),
        ("typing", "wer", [0, 100]),
    ],
)
def test_what_is_heard_and_answered_reaches_the_right_system(
    browser, tmp_path, kind, measure, expected
):
    with sitting(browser, tmp_path, kind) as it:
        pages = it.listener().pages
        for number, page in enumerate(pages, 1):
            it.wait_for(f"{number} of {len(pages)}")
            it.answer(kind, page)
        it.wait_for("Thank you")
    report = json.loads(succeed("listen", "results", it.study, "--json").out)
    assert (report["listeners"], report["unfinished"]) == (1, 0)
    assert [row["mean"] for row in report["measures"][measure]["systems"]] == expected


def test_a_page_must_be_heard_and_answered_in_full(browser, tmp_path):
    with sitting(browser, tmp_path, "rank") as it:
        it.play()
        it.choose(1)
        it.press(Keys.ENTER)
        it.wait_for("hear each recording")
        it.press(Keys.TAB)
        it.play()
        it.press(Keys.TAB, Keys.TAB, Keys.ENTER)
        it.wait_for("choose an answer")
        browser.find_element("name", "place1").send_keys(Keys.SPACE, Keys.ENTER)
        it.wait_for("each place once")
        assert it.listener().answers == []


def test_a_listener_can_reload_or_come_back_but_not_hear_a_sentence_again(browser, tmp_path):
    with sitting(browser, tmp_path, "typing") as it:
        it.answer("typing", it.listener().pages[0])
        it.wait_for("2 of 5")
        it.play()
        browser.refresh()
        it.wait_for("2 of 5")
        it.press(Keys.SPACE)
        wait_until(lambda: "only once" in browser.find_element("id", "message").text)
        it.open_afresh(browser.current_url)
        it.wait_for("Carry on")
        it.press(Keys.ENTER)
        it.wait_for("2 of 5")
        it.press(Keys.TAB, "café", Keys.ENTER)
        it.wait_for("3 of 5")
        assert it.listener().answers[1] == "café"


def test_a_reload_uses_up_no_sentence_and_erases_no_typing(browser, tmp_path):
    with sitting(browser, tmp_path, "typing") as it:
        browser.execute_script("window.speed = 0.1")
        it.press(Keys.SPACE, "wash the")
        wait_until(lambda: browser.execute_script("return window.isPlaying"))
        browser.refresh()
        it.wait_for("1 of 5")
        it.play()
        it.press(Keys.END, " cow", Keys.ENTER)
        it.wait_for("2 of 5")
        assert it.listener().answers == ["wash the cow"]
        assert it.find("#typed").get_attribute("value") == ""


@pytest.mark.parametrize(("button", "n_listeners"), [(None, 2), ("#claim", 1)])
def test_an_address_that_is_passed_on_makes_a_new_listener(browser, tmp_path, button, n_listeners):
    with sitting(browser, tmp_path, "mos") as it:
        key = browser.execute_script("return localStorage.getItem('key')")
        assert key not in browser.current_url
        browser.execute_script("localStorage.clear()")
        it.open_afresh(f"{browser.current_url}#{key}")  # as the first release made them
        it.wait_for("my own link")
        it.find(button).click() if button else it.press(Keys.ENTER)
        it.wait_for("1 of")
        assert key not in browser.current_url
        assert len(results.read(it.study).listeners) == n_listeners


def test_on_a_phone_a_complaint_is_on_the_screen_until_it_is_answered(browser, tmp_path):
    with sitting(browser, tmp_path, "mos") as it, phone(browser, height=480):
        it.play()
        it.find("#next").click()
        it.wait_for("choose an answer")
        assert browser.execute_script(
            "const { top, bottom } = message.getBoundingClientRect();"
            "return 0 <= top && bottom <= innerHeight"
        )
        it.find("[name=answer]").click()
        assert it.find("#message").text == ""


def test_a_slow_server_is_remarked_on(browser, tmp_path):
    with sitting(browser, tmp_path, "mos") as it:
        it.server_may_answer.clear()
        it.press(Keys.SPACE)
        it.wait_for("Loading the recording")
        it.server_may_answer.set()
        wait_until(lambda: browser.execute_script("return played.length"))
        assert it.find("#waiting").text == ""
        it.server_may_answer.clear()
        it.choose(1)
        it.press(Keys.ENTER)
        it.wait_for("Waiting for the server")
        it.server_may_answer.set()
        it.wait_for("2 of")
        assert it.find("#waiting").text == ""


def test_a_test_in_hebrew_is_typed_from_the_right_and_scored_in_its_script(browser, tmp_path):
    text = ["שָׁלוֹם עוֹלָם.", "בוקר טוב לך"]
    with sitting(browser, tmp_path, "typing", "--language", "he", text=text) as it:
        for number, page in enumerate(it.listener().pages, 1):
            it.wait_for(f"{number} of 5")
            it.wait_for("If you hear beeps")
            it.play()
            is_check = isinstance(page, Check)
            it.press(page.expected if is_check else ["שלום עולם", "בוקר טוב לך"][page.sentence])
            assert it.find("#typed").get_attribute("lang") == "he"
            assert it.find("#typed").value_of_css_property("direction") == (
                "ltr" if is_check else "rtl"
            )
            it.press(Keys.ENTER)
        it.wait_for("Thank you")
    report = json.loads(succeed("listen", "results", it.study, "--json").out)
    assert [row["mean"] for row in report["measures"]["wer"]["systems"]] == [0, 0]
