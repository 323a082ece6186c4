"""The web page, in headless Chromium."""

import functools
import http.server
import threading

import numpy as np
import pytest
from browser import chromium
from speaking import ROOT, likeness, make, need_wasm, wait_until

import sayso

# Notes each word that is highlighted, and each buffer that goes to the speakers.
WATCH = """
window.marked = []; window.played = []; window.gaps = [];
new MutationObserver((changes) => changes.forEach((change) => change.addedNodes.forEach((node) => {
  if (node.localName) marked.push([node.localName, node.textContent, audio.currentTime - began]);
}))).observe(document.getElementById("reading"), { childList: true, subtree: true });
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
    wait_until(lambda: status(browser) == "Ready.")
    marked, played, gaps = browser.execute_script("return [marked, played, gaps]")
    speech = sayso.Voice().say(text)
    assert [(tag, shown) for tag, shown, _ in marked] == [
        ("mark", text[word.text_start : word.text_end]) for word in speech.words
    ]
    for (_, _, seconds), word in zip(marked, speech.words, strict=True):
        assert seconds >= word.start / speech.sample_rate - 0.001
    assert set(gaps) == {0} and len(played) == pytest.approx(len(speech.samples), rel=0.01)
    assert likeness(np.array(played[:8000]), speech.samples[:8000]) > 0.99
    assert browser.find_element("id", "reading").text == text


def test_a_long_text_is_made_as_it_plays_and_can_be_stopped(browser):
    speak(browser, "And so it went on. " * 5000)
    browser.find_element("id", "stop").click()
    wait_until(lambda: browser.execute_script("return audio.state") == "closed")
    ahead = browser.execute_script("return played.length / audio.sampleRate - audio.currentTime")
    assert ahead < 5 and status(browser) == "Ready."
    assert not browser.find_elements("tag name", "mark")
