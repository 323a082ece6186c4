"""All four kinds of listening test in Chromium, by keyboard alone. A script gives the answers."""

import contextlib
import json
import re
import threading

import numpy as np
import pytest
import soundfile
from browser import chromium
from selenium.webdriver import ActionChains, Keys
from speaking import wait_until
from support import succeed

from sayso.tools.listen import results
from sayso.tools.listen.design import Check
from sayso.tools.listen.server import Server
from sayso.tools.listen.store import open_store

TEXT = ["Wash the red cow.", "Lift <b>two</b> doors."]
# Plays at top speed, and notes each sound's address and length.
WATCH = """
window.played = [];
const play = HTMLMediaElement.prototype.play;
HTMLMediaElement.prototype.play = function () {
  Object.assign(this, { preservesPitch: false, playbackRate: 16 });
  this.addEventListener("ended", () => played.push([this.src, this.duration]));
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

    def listener(self):
        [only] = results.read(self.study).listeners.values()
        return only


@contextlib.contextmanager
def sitting(browser, folder, kind):
    (folder / "text").write_text("\n".join(TEXT))
    systems, study = [folder / "longer", folder / "shorter"], folder / "study"
    for system, n_samples in zip(systems, (6400, 1600), strict=True):
        system.mkdir()
        for name in ("1.wav", "2.wav"):
            soundfile.write(system / name, 0.3 * np.sin(0.3 * np.arange(n_samples)), 8000)
    succeed("listen", "new", kind, *systems, "-f", folder / "text", "-o", study)
    with open_store(study) as store, Server(store, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            browser.get(server.url)
            it = Sitting(browser, study)
            it.wait_for("Start")
            it.press(Keys.ENTER)
            it.wait_for("1 of")
            yield it
        finally:
            server.shutdown()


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
        browser.get(browser.current_url.partition("#")[0])
        it.wait_for("Carry on")
        it.press(Keys.ENTER)
        it.wait_for("2 of 5")
        it.press(Keys.TAB, "café", Keys.ENTER)
        it.wait_for("3 of 5")
        assert it.listener().answers[1] == "café"
