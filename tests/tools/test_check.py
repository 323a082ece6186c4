"""`sayso check` on a corpus with planted faults: the command, its page in Chromium, its server."""

import contextlib
import errno
import http.client
import json
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from browser import chromium, served
from praatio import textgrid
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait
from support import SENTENCES, sayso_command, succeed, write_listing

from sayso.formats import voice as voice_format
from sayso.formats.labels import read_labels
from sayso.formats.review import Decision, read_decisions
from sayso.formats.review.decisions import write_table
from sayso.tools.check import server
from sayso.tools.check.page import Page
from sayso.tools.page_server import bind

N_CLIPS = 24
MARKUP = "<img src=x onerror=document.title=1><!--<script>"
NAMES = ["007", "=b & <i>, é", *(f"clip_{i:03}" for i in range(2, N_CLIPS))]
FAULTY = NAMES[:3]
BY_DURATION = ["--outliers", "duration", "--outlier-threshold", 2]


class Faulty:
    """Some of the small corpus. In each clip of FAULTY, one label swallows the next five."""

    def __init__(self, corpus, folder, work):
        self.folder, self.work, self.faults = folder, work, {}
        for part in ("wav", "lab"):
            (folder / part).mkdir()
        for i, name in enumerate(NAMES):
            shutil.copy(corpus / f"wav/clip_{i:03}.wav", folder / f"wav/{name}.wav")
            rows = [line.split() for line in (corpus / f"lab/clip_{i:03}.lab").open()][1:]
            if name in FAULTY:
                at = next(k for k in range(4, len(rows)) if rows[k][2] in ("t", "n"))
                rows[at : at + 6] = [[rows[at + 5][0], *rows[at][1:]]]
                self.faults[name] = float(rows[at - 1][0]), float(rows[at][0])
            lines = ["#", *map(" ".join, rows)]
            (folder / f"lab/{name}.lab").write_text("\n".join(lines) + "\n")
        write_listing(folder, [*zip(NAMES, SENTENCES, strict=False), (MARKUP, "No audio.")])

    def arguments(self, command, review):
        common = ["--labels", self.folder / "lab", "--work", self.work, "--jobs", 1]
        return [command, self.folder, "--review", review, *common]

    def check(self, review, *options):
        succeed(*self.arguments("check", review), *BY_DURATION, *options)
        return review / "review.html"

    def in_voice(self, review, *options):
        """Builds, and gives for each clip the seconds at which its units start."""
        whole = ["--preselect", "none", "--codec", "pcm", "-o", review / "a.voice"]
        self.summary = succeed(*self.arguments("build", review), *whole, *options).out
        voice = voice_format.read(review / "a.voice")
        starts = {name: [] for name in NAMES}
        for source in voice.sources:
            starts[voice.clips[source["clip"]]].append(source["start_ms"] / 1000)
        return starts

    def holds_fault(self, starts, name):
        start, end = self.faults[name]
        return any(start + 0.03 < seconds < end - 0.03 for seconds in starts[name])

    def is_of_fault(self, decision):
        start, end = self.faults[decision.recording]
        return decision.start_seconds < start + 0.02 and end - 0.02 < decision.end_seconds


@pytest.fixture(scope="module")
def faulty(tmp_path_factory, corpus, work):
    return Faulty(corpus, tmp_path_factory.mktemp("faulty"), work)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    downloads = tmp_path_factory.mktemp("downloads")
    with chromium(downloads) as driver:
        driver.set_window_size(1100, 600)
        driver.downloads = downloads
        yield driver


def data_of(page):
    return json.loads(re.search(r'application/json">(.*?)</script>', page.read_text("utf-8"))[1])


def find(within, selector):
    return within.find_elements("css selector", selector)


def wait(browser, condition):
    return WebDriverWait(browser, 60, 0.05).until(lambda _: condition())


def article(browser, name):
    """The clip's worst suspect."""
    return next(a for a in find(browser, "article") if find(a, "h2")[0].text == name)


def decide(browser, name, verdict):
    [button] = find(article(browser, name), f"button[value={verdict}]")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", button)
    button.click()


def states(browser):
    return [article(browser, name).get_attribute("data-state") for name in FAULTY]


def status(browser):
    return find(browser, "#saving")[0].text


def download(browser, review):
    find(browser, "#download")[0].click()
    [path] = wait(browser, lambda: list(browser.downloads.glob("*.json")))
    shutil.move(path, review)


def verdicts(review):
    return [(decision.recording, decision.keep) for decision in read_decisions(review)]


def test_the_page_draws_plays_and_filters_the_suspects(faulty, browser, tmp_path):
    browser.get(faulty.check(tmp_path, "--outlier-threshold", 1.5, "--worst", 12).as_uri())
    articles = find(browser, "article")
    assert len(articles) == 12
    assert {find(a, "h2")[0].text for a in articles[:3]} == set(FAULTY)
    assert "duration" in find(articles[0], ".reasons")[0].text
    wait(browser, lambda: find(articles[0], "canvas[aria-label]"))
    n_shades = browser.execute_script(
        "const { data } = arguments[0].getContext('2d').getImageData(0, 60, 900, 120);"
        "return new Set(data).size",
        find(articles[0], "canvas")[0],
    )
    assert n_shades > 100
    assert any(re.fullmatch(r"[A-Z]+\d", name.text) for name in find(articles[0], ".phones bdi"))
    assert not find(articles[-1], "canvas")

    browser.execute_script(
        "const start = AudioBufferSourceNode.prototype.start;"
        "AudioBufferSourceNode.prototype.start = function (...times) {"
        "  window.heard = times[2]; start.apply(this, times) }"
    )
    ActionChains(browser).send_keys("s").perform()
    start, end = faulty.faults[find(articles[0], "h2")[0].text]
    assert end - start - 0.03 < wait(browser, lambda: browser.execute_script("return window.heard"))

    assert MARKUP in find(browser, "#problems")[0].get_attribute("textContent")
    assert not find(browser, "img, i")
    ActionChains(browser).send_keys("k", Keys.DOWN, "d").perform()
    assert [a.get_attribute("data-state") for a in articles[:3]] == ["keep", "undecided", "drop"]
    Select(find(browser, "#state")[0]).select_by_value("drop")
    assert find(browser, "article:not([hidden])") == [articles[2]]
    Select(find(browser, "#state")[0]).select_by_value("")
    find(browser, "#search")[0].send_keys("007")
    assert {h2.text for h2 in find(browser, "article:not([hidden]) h2")} == {"007"}
    assert browser.get_log("browser") == []


def test_decisions_outlast_the_tab_and_join_the_earlier_ones(faulty, browser, tmp_path):
    write_table(tmp_path, [Decision("elsewhere", 1, 2, False, 'my "own" note')])
    browser.get(faulty.check(tmp_path).as_uri())
    decide(browser, FAULTY[0], "drop")
    decide(browser, FAULTY[1], "drop")
    decide(browser, FAULTY[0], "keep")
    browser.get(faulty.check(tmp_path, "--outlier-threshold", 2.5).as_uri())
    assert states(browser) == ["keep", "drop", "undecided"]
    assert "2 decisions not saved" in status(browser)
    assert str(tmp_path) in status(browser)
    download(browser, tmp_path)
    assert verdicts(tmp_path) == [("elsewhere", False), (FAULTY[1], False), (FAULTY[0], True)]
    earlier, *made = read_decisions(tmp_path)
    assert earlier.note == 'my "own" note'
    assert all(map(faulty.is_of_fault, made))

    # What the browser remembers gives way to a later edit of the file.
    faulty.check(tmp_path)
    path = tmp_path / "decisions.csv"
    path.write_bytes(path.read_bytes().replace(b",keep,", b",drop,"))
    browser.get(faulty.check(tmp_path).as_uri())
    assert states(browser) == ["drop", "drop", "undecided"]


def test_a_build_with_other_options_obeys_the_page(faulty, browser, tmp_path):
    browser.get(faulty.check(tmp_path).as_uri())
    decide(browser, FAULTY[0], "keep")
    decide(browser, FAULTY[1], "drop")
    download(browser, tmp_path)
    strict = faulty.in_voice(tmp_path, "--duration-score", "phone", "--outlier-threshold", 2.5)
    assert [faulty.holds_fault(strict, name) for name in FAULTY] == [True, False, False]
    assert re.search(r"Findings: .*\d+ duration.*`sayso check` shows them", faulty.summary)
    lax = faulty.in_voice(tmp_path, "--outliers", "none", "--leaf-size", 20)
    assert [faulty.holds_fault(lax, name) for name in FAULTY] == [True, False, True]


def test_a_corrected_textgrid_is_kept_and_obeyed_and_an_untouched_one_is_not(
    faulty, corpus, tmp_path
):
    cards = {card["recording"]: card for card in data_of(faulty.check(tmp_path))["cards"]}
    corrected, untouched = (Path(cards[name]["textgrid_path"]) for name in FAULTY[:2])
    assert Path(cards["007"]["audio_path"]) == faulty.folder / "wav/007.wav"
    assert [s.name.lower() for s in read_labels(corrected) if s.name != "pau"] == [
        s.name for s in read_labels(faulty.folder / "lab/007.lab") if s.name != "pau"
    ]
    truth = [s for s in read_labels(corpus / "lab/clip_000.lab") if s.name != "pau"]
    grid = textgrid.openTextgrid(str(corrected), False)
    intervals = [(s.start_seconds, s.end_seconds, s.name.upper()) for s in truth]
    grid.replaceTier("phones", textgrid.IntervalTier("phones", intervals, 0, grid.maxTimestamp))
    grid.save(str(corrected), "short_textgrid", True)
    saved = corrected.read_bytes()
    untouched.write_text(untouched.read_text("utf-8"), "utf-16")

    cards = data_of(faulty.check(tmp_path, "--outlier-threshold", 0.5, "--worst", 999))["cards"]
    assert corrected.read_bytes() == saved
    assert {card["recording"] for card in cards if card["is_corrected"]} == {"007"}
    starts = faulty.in_voice(tmp_path, "--outliers", "none")
    start, end = faulty.faults["007"]
    restored = [s.start_seconds for s in truth if start < s.start_seconds < end - 0.001]
    assert len(restored) >= 4
    assert all(min(abs(seconds - s) for s in starts["007"]) < 0.011 for seconds in restored)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGHUP])
def test_the_served_page_saves_at_once_and_falls_back_to_a_download(
    faulty, browser, tmp_path, stop
):
    with bind("127.0.0.1", 0) as free:
        port = free.getsockname()[1]
    arguments = [*faulty.arguments("check", tmp_path), *BY_DURATION, "--serve", "--port", port]
    command = [sys.executable, "-m", "sayso.tools", *map(str, arguments)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = next(line.split()[1] for line in process.stderr if "http://" in line)
            assert address == f"http://127.0.0.1:{port}/"
            browser.get(address)
            decide(browser, FAULTY[1], "keep")
            wait(browser, lambda: verdicts(tmp_path) == [(FAULTY[1], True)])
            wait(browser, lambda: not find(browser, "#download:enabled"))
            browser.execute_script("localStorage.clear()")
            browser.refresh()
            assert states(browser) == ["undecided", "keep", "undecided"]
        finally:
            process.send_signal(stop)
    assert process.returncode == 0
    assert len(data_of(tmp_path / "review.html")["folder"]["snapshot"]["history"]) == 1
    decide(browser, FAULTY[2], "drop")
    wait(browser, lambda: "not running" in status(browser))
    download(browser, tmp_path)
    assert verdicts(tmp_path) == [(FAULTY[1], True), (FAULTY[2], False)]
    browser.get("about:blank")
    browser.get_log("browser")


@pytest.fixture
def post(tmp_path):
    """Sends a decision to a server of an empty page, and gives the status."""
    row = {
        "recording": "a",
        "start_ms": 1,
        "end_ms": 2,
        "decision": "keep",
        "note": "",
        "time_ms": 5,
    }

    def send(headers=(), body=None, method="POST", path="/decisions", **changes):
        request = {"path": str(tmp_path / "decisions.csv"), "changes": [row | changes]}
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port)) as link:
            headers = {"Content-Type": "application/json", **dict(headers)}
            link.request(method, path, json.dumps(request) if body is None else body, headers)
            return link.getresponse().status

    with served(server.review_app(Page("corpus", "en", tmp_path, 0, 0, {}, [], []))) as port:
        yield send


def test_the_server_takes_only_its_own_pages_decisions(post, tmp_path):
    assert post({"Origin": "http://example.com"}) == post({"Origin": "null"}) == 403
    assert post({"Host": "example.com", "Origin": "http://example.com"}) == 403
    assert post({"Host": "example.com"}, "", "GET", "/") == 403
    assert post({"Content-Type": "text/plain"}) == 415
    assert post({"Content-Length": str(250_001)}, "") == 413
    assert post(body='{"path": "/another/decisions.csv", "changes": []}') == 409
    assert post(body="[" * 50_000) == post(body="[]") == post(body=b"\xff") == 400
    assert post(decision="maybe") == post(start_ms=-1) == post(time_ms="now") == 400
    assert post(note="a" * 140_000) == 400
    assert post(body="", method="GET", path="/../decisions.csv") == 404
    assert read_decisions(tmp_path) == []
    assert post() == 200
    assert read_decisions(tmp_path) == [Decision("a", 0.001, 0.002, True)]


def test_the_server_leaves_a_file_that_it_cannot_read(post, tmp_path):
    (tmp_path / "decisions.csv").write_text("half edited")
    assert post() == 500
    assert (tmp_path / "decisions.csv").read_text() == "half edited"


def test_a_corpus_that_cannot_be_written_to_is_pointed_at_review(faulty, monkeypatch):
    def refuse(*_, **__):  # permissions do not bind root
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(Path, "mkdir", refuse)
    result = sayso_command("check", faulty.folder)
    assert result.status == 1
    assert re.search("sayso-review: .*Read-only.*--review DIR", result.err)


def test_a_build_refuses_a_review_folder_that_is_not_there(faulty, tmp_path):
    result = sayso_command(*faulty.arguments("build", tmp_path / "typo"), "-o", tmp_path / "v")
    assert result.status == 1 and "typo: no such review folder" in result.err


@pytest.mark.parametrize(
    ("flag", "value", "detector"),
    [
        ("--outlier-threshold", 2, "duration"),
        ("--covariance", "pooled", "spectrum"),
        ("--min-confidence", 0.5, "confidence"),
        ("--confident-share", 0.5, "confidence"),
    ],
)
def test_a_setting_of_a_detector_that_is_off_is_refused(faulty, tmp_path, flag, value, detector):
    result = sayso_command(*faulty.arguments("check", tmp_path), "--outliers", "noise", flag, value)
    assert result.status == 1 and f"{flag} needs the {detector} detector" in result.err


def test_the_page_goes_where_it_is_told_but_not_over_a_recording(faulty, tmp_path):
    arguments = faulty.arguments("check", tmp_path / "review")
    succeed(*arguments, "--outliers", "none", "-o", tmp_path / "mine.html")
    assert data_of(tmp_path / "mine.html")["cards"] == []
    recording = faulty.folder / "wav/007.wav"
    result = sayso_command(*faulty.arguments("check", tmp_path), "-o", recording)
    assert result.status == 1
    assert ".html" in result.err
    assert recording.read_bytes().startswith(b"RIFF")
