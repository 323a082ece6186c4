"""The review page in Chromium, on made-up suspects: tabs, stale copies, undo and the figure."""

import base64
import contextlib
import io
import itertools
import shutil

import numpy as np
import pytest
import soundfile
from browser import chromium, phone, served
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select
from speaking import wait_until

from sayso.formats.review import Decision, read_decisions
from sayso.tools.check.page import Page
from sayso.tools.check.server import review_app

HEADER = "recording,start_ms,end_ms,decision\n"


def card(rank, name):
    """Two seconds, with a phone in each 25 ms."""
    soundfile.write(sound := io.BytesIO(), 0.1 * np.sin(np.arange(16000)), 8000, format="FLAC")
    span = {"start_ms": 100, "end_ms": 200}
    return span | {
        "rank": rank,
        "recording": name,
        "middles_ms": [150],
        "is_whole_clip": False,
        "text": "שלום עולם",
        "findings": [span | {"detector": "duration", "label": "AH0", "reason": "is odd"}],
        "excerpt_ms": [0, 2000],
        "sample_rate": 8000,
        "flac": base64.b64encode(sound.getvalue()).decode(),
        "tiers": {"phones": [["AH0", ms, ms + 25] for ms in range(0, 2000, 25)], "words": []},
        "audio_start_ms": 0,
    }


class Reviewer:
    """Of one suspect in each of the clips a, b and c."""

    def __init__(self, browser, folder):
        self.browser, self.folder, self.table = browser, folder, folder / "decisions.csv"
        cards = list(itertools.starmap(card, enumerate("abc", 1)))
        self.page = Page("corpus", "he", folder, 3, 3, {"duration": 3}, cards, [])

    def check(self):
        (path := self.folder / "review.html").write_bytes(self.page.render(served=False))
        self.browser.get(path.as_uri())

    @contextlib.contextmanager
    def serving(self):
        with served(review_app(self.page)) as port:
            self.browser.get(f"http://127.0.0.1:{port}/")
            yield

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def button(self, name, verdict):
        button = self.find(f"article:nth-child({'abc'.index(name) + 1}) [value={verdict}]")
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", button)
        return button

    def press(self, *keys):
        ActionChains(self.browser, duration=0).send_keys(*keys).perform()

    def shown(self):
        """The first letter of each suspect's state."""
        articles = self.browser.find_elements("tag name", "article")
        return "".join(article.get_attribute("data-state")[0] for article in articles)

    def saved(self):
        return {decision.recording: decision.keep for decision in read_decisions(self.folder)}

    def download(self):
        wait_until(self.find("#download").is_displayed)
        self.find("#download").click()
        wait_until(lambda: list(self.browser.downloads.glob("*.json")))
        [path] = self.browser.downloads.glob("*.json")
        shutil.move(path, self.folder / path.name)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    downloads = tmp_path_factory.mktemp("downloads")
    with chromium(downloads) as driver:
        driver.set_window_size(1100, 800)
        driver.downloads = downloads
        yield driver


@pytest.fixture
def it(browser, tmp_path):
    yield Reviewer(browser, tmp_path)
    browser.get("about:blank")
    assert [line for line in browser.get_log("browser") if line["source"] == "javascript"] == []


@contextlib.contextmanager
def second_tab(browser):
    first, address = browser.current_window_handle, browser.current_url
    browser.switch_to.new_window("tab")
    browser.get(address)
    yield first, browser.current_window_handle
    browser.close()
    browser.switch_to.window(first)


def test_a_second_tab_shows_the_firsts_decisions_and_its_download_reverses_none(it, browser):
    it.table.write_text(HEADER + "a,100,200,drop\n")
    with contextlib.ExitStack() as tabs:
        with it.serving():
            first, second = tabs.enter_context(second_tab(browser))
            browser.switch_to.window(first)
            it.press("kd")
            wait_until(lambda: it.saved() == {"a": True, "b": False})
            browser.switch_to.window(second)
            wait_until(lambda: it.shown() == "kdu")
        it.button("c", "keep").click()
        it.download()
    assert it.saved() == {"a": True, "b": False, "c": True}


def test_a_served_page_shows_an_edit_of_the_file(it):
    with it.serving():
        it.table.write_text(HEADER + "b,0,900,drop\n")
        wait_until(lambda: it.shown() == "udu")


def test_a_stale_pages_download_holds_only_what_was_decided_on_it(it):
    it.table.write_text(HEADER + "a,100,200,drop\n")
    it.check()
    it.table.write_text(HEADER + "b,100,200,keep\n")
    it.button("c", "drop").click()
    it.download()
    assert it.saved() == {"b": True, "c": False}


def test_what_the_browser_remembers_gives_way_to_a_deleted_row_and_a_newer_decision(it, browser):
    it.check()
    it.press("kkk")
    it.download()
    browser.get("about:blank")
    it.page.render(served=False)
    it.table.write_text(HEADER + "b,100,200,drop\nc,100,200,keep\n")
    it.check()
    assert it.shown() == "udk" and not it.find("#download").is_enabled()


def test_unsaved_decisions_of_the_first_release_are_taken_over(it, browser):
    it.check()
    row = {"recording": "b", "start_ms": 100, "end_ms": 200, "decision": "keep", "note": ""}
    store = "localStorage.setItem(arguments[0], JSON.stringify(arguments[1]))"
    browser.execute_script(store, f"sayso-review-1:{it.table}", [row | {"id": 0.5}])
    browser.refresh()
    it.download()
    assert it.saved() == {"b": True}


def test_a_double_click_under_a_filter_decides_one_suspect(it, browser):
    it.check()
    Select(it.find("#state")).select_by_value("undecided")
    clicks = ActionChains(browser, duration=0).double_click(it.button("a", "keep"))
    clicks.pause(0.6).click().perform()
    assert it.shown() == "kuu"
    it.find("#refilter").click()
    assert not it.find("article").is_displayed()


def test_after_choosing_a_filter_k_keeps(it):
    it.check()
    it.find("#state").send_keys(Keys.DOWN)
    it.press("k")
    assert (it.shown(), it.find("#state").get_attribute("value")) == ("kuu", "undecided")


def test_undo_puts_back_the_rows_that_a_decision_replaced(it):
    it.table.write_text(HEADER + "a,110,190,drop\na,170,400,keep\n")
    with it.serving():
        it.press("kd")
        wait_until(lambda: it.saved() == {"a": True, "b": False})
        it.press("uu")
        before = [Decision("a", 0.11, 0.19, False), Decision("a", 0.17, 0.4, True)]
        wait_until(lambda: read_decisions(it.folder) == before)
        assert it.shown() == "duu" and not it.find("#undo").is_enabled()


def test_undo_takes_back_a_decision_whether_or_not_it_was_downloaded(it):
    it.check()
    it.press("du")
    assert not it.find("#download").is_enabled()
    it.press("kk")
    it.download()
    it.page.render(served=False)
    it.find("#undo").click()
    it.download()
    assert (it.shown(), it.saved()) == ("kuu", {"a": True})


def test_on_a_phone_no_names_of_phones_touch_and_the_figure_follows_the_playhead(it, browser):
    with phone(browser):
        it.check()
        wait_until(lambda: browser.find_elements("css selector", ".phones bdi"))
        boxes = browser.execute_script(
            "return [...document.querySelector('.phones').querySelectorAll('bdi')]"
            ".map((name) => name.getBoundingClientRect())"
        )
        assert len(boxes) == 80
        for a, b in itertools.combinations(boxes, 2):
            assert a["right"] + 2 < b["left"] or abs(a["top"] - b["top"]) >= a["height"]
        it.press(Keys.SPACE)
        seen = []

        def has_ended():
            now = browser.execute_script(
                "const head = document.querySelector('.playhead');"
                "return head && [head.offsetLeft, head.getBoundingClientRect().left]"
            )
            seen.extend([now] if now else [])
            return seen and not now

        wait_until(has_ended)
        assert seen[-1][0] > 375 and all(0 <= on_screen <= 375 for _, on_screen in seen)


def test_a_transcript_has_its_language_and_direction(it):
    it.check()
    assert it.find(".text").get_attribute("lang") == "he"
    assert it.find(".text").value_of_css_property("direction") == "rtl"
