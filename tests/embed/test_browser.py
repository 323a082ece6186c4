"""The web page, in headless Chromium."""

import functools
import http.server
import threading

import numpy as np
import pytest
from browser import chromium
from selenium.webdriver import Keys
from speaking import ROOT, likeness, make, need_wasm, wait_until

import sayso

# Notes each word that is highlighted, and each buffer that goes to the speakers.
WATCH = """
window.marked = []; window.played = []; window.gaps = [];
window.redraws = 0; window.stops = [];
const reading = document.getElementById("reading");
new MutationObserver((changes) => { redraws += changes.length; })
  .observe(reading, { childList: true, characterData: true, subtree: true });
const set = CSS.highlights.set;
CSS.highlights.set = function (name, highlight) {
  const [range] = highlight, seconds = audio.currentTime - began;
  queueMicrotask(() => {
    const [word, box] = [range, reading].map((it) => it.getBoundingClientRect());
    const bottom = Math.min(box.bottom, innerHeight);
    marked.push([word.top > box.top - 1 && word.bottom < bottom + 1, String(range), seconds]);
  });
  return set.call(this, name, highlight);
};
const stop = AudioBufferSourceNode.prototype.stop;
AudioBufferSourceNode.prototype.stop = function (time) {
  stops.push(time - began);
  stop.call(this, time);
};
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (time) {
  window.audio = this.context; window.began ??= time;
  gaps.push(Math.round((time - began) * audio.sampleRate) - played.length);
  played.push(...this.buffer.getChannelData(0));
  start.call(this, time);
};
document.getElementById("text").value = arguments[0];
"""


@pytest.fixture(scope="module")
def browser():
    need_wasm()
    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=ROOT / "build/web")
    with chromium() as it, http.server.ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        make("web")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        it.get(f"http://127.0.0.1:{server.server_port}/")
        yield it
        server.shutdown()


def status(browser) -> str:
    return browser.find_element("id", "status").text


def speak(browser, text: str) -> None:
    browser.refresh()
    wait_until(lambda: not status(browser).startswith("Loading"))
    assert status(browser) == "Ready."
    browser.execute_script(WATCH, text)
    browser.find_element("id", "speak").click()
    wait_until(lambda: browser.execute_script("return marked.length"))


def test_the_page_plays_the_speech_and_highlights_each_word_as_it_comes(browser):
    text = "😀 Café <i>tea</i> is $5."
    speak(browser, text)
    wait_until(lambda: status(browser).startswith("Ready."))
    marked, played, gaps = browser.execute_script("return [marked, played, gaps]")
    speech = sayso.Voice().say(text)
    assert [(is_in_view, shown) for is_in_view, shown, _ in marked] == [
        (True, text[word.text_start : word.text_end]) for word in speech.words
    ]
    for (_, _, seconds), word in zip(marked, speech.words, strict=True):
        assert seconds >= word.start / speech.sample_rate - 0.001
    assert set(gaps) == {0} and len(played) == pytest.approx(len(speech.samples), rel=0.01)
    assert likeness(np.array(played[:8000]), speech.samples[:8000]) > 0.99
    assert browser.find_element("id", "reading").text == text
    assert browser.execute_script("return redraws") == 1


def test_a_long_text_is_made_as_it_plays_and_can_be_stopped(browser):
    speak(browser, "And so it went on. " * 5000)
    browser.find_element("id", "stop").click()
    wait_until(lambda: browser.execute_script("return audio.state") == "closed")
    ahead = browser.execute_script("return played.length / audio.sampleRate - audio.currentTime")
    assert ahead < 5 and status(browser) == "Ready."
    assert browser.execute_script("return CSS.highlights.size") == 0


def test_the_word_is_followed_down_a_long_text(browser):
    speak(browser, ("Down" + "\n" * 30) * 3)
    wait_until(lambda: status(browser) == "Ready.")
    assert [word[:2] for word in browser.execute_script("return marked")] == [[True, "Down"]] * 3


def test_a_slider_shows_its_value_and_acts_on_the_speech_in_progress(browser):
    text = "We walked along the river until we came to the old mill " * 6
    speak(browser, text)
    browser.find_element("id", "rate").send_keys(Keys.END)
    assert [output.text for output in browser.find_elements("tag name", "output")] == [
        "4.00×",
        "1.00×",
    ]
    wait_until(lambda: status(browser) == "Ready.")
    marked, stops, gaps = browser.execute_script("return [marked, stops, gaps]")
    assert [shown for _, shown, _ in marked] == text.split()
    assert marked[-1][2] < 0.7 * sayso.Voice().say(text).seconds
    # What had been made at the old rate is cut off once, where the new begins.
    assert len(set(stops)) == 1 and len(set(gaps)) == 2


def test_skipped_text_is_owned_up_to(browser):
    speak(browser, "Yes \ue000\ue001\ue002")  # of the private use area, which has no readings
    wait_until(lambda: status(browser).startswith("Ready. Skipped 3 characters"))


def test_opened_as_a_file_it_says_how_to_serve_it(browser):
    browser.get((ROOT / "build/web/index.html").as_uri())
    wait_until(lambda: "python3 -m http.server" in status(browser))
    browser.back()
