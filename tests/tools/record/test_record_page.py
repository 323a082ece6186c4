"""The studio in Chromium, with a WAV file as the microphone.

With SAYSO_SCREENSHOTS naming a folder, each state is also saved there at two sizes.
"""

import contextlib
import errno
import os
from pathlib import Path

import numpy as np
import pytest
import soundfile
from browser import chromium, phone, served
from selenium.webdriver import ActionChains, Keys
from speaking import likeness, wait_until
from support import SENTENCES
from takes import RATE, in_room, speech, take, wav

import sayso
from sayso.builder.analysis.signal import resample
from sayso.formats.corpus import read_corpus
from sayso.tools.record import disk, preview
from sayso.tools.record.checks import KINDS
from sayso.tools.record.folder import open_studio
from sayso.tools.record.server import studio_app

ONE, TWO, THREE = SCRIPT = ["Wash the red cow today.", "Lift <b>two</b> doors.", "Sing to me."]
IN_PAGE = "const done = arguments[0]; import('./{}.js').then((it) => it.{}).then(done, done)"
# The page presses, since the ring would move on while a driver's press was on its way. Its clock
# jumps, or such quick presses would be taken for a tremor.
PRESS_SWITCH = """
const [labels, done] = arguments;
addEventListener("focusin", function wait({ target }) {
  const name = target.ariaLabel ?? target.labels?.[0]?.innerText ?? target.innerText;
  if (!new RegExp(labels[0]).test(name.trim())) return;
  labels.shift();
  if (!labels.length) removeEventListener("focusin", wait);
  const now = performance.now() + 1000, isLast = !labels.length;
  performance.now = () => now;
  setTimeout(() => {
    dispatchEvent(new KeyboardEvent("keydown", { key: " " }));
    if (isLast) done();
  });
});
"""
IS_TOO_WIDE = "return document.documentElement.scrollWidth > 375"


@pytest.fixture(scope="module")
def microphone(tmp_path_factory):
    (path := tmp_path_factory.mktemp("microphone") / "heard.wav").write_bytes(take(ONE))
    return path


@pytest.fixture(scope="module")
def browser(microphone):
    with chromium(microphone.parent, microphone) as it:
        it.set_window_size(1100, 900)
        yield it


class Sitting:
    def __init__(self, browser, microphone, folder):
        self.browser, self.microphone, self.folder = browser, microphone, folder
        self.server, self.port = contextlib.ExitStack(), 0

    def serve(self, lines=SCRIPT, tag=None):
        (text := self.folder.with_name("text.txt")).write_text("\n".join(lines))
        self.studio = self.server.enter_context(open_studio(self.folder, tag, str(text)))
        self.port = self.server.enter_context(served(studio_app(self.studio), self.port))

    def open(self, *, checked=True):
        self.browser.get(f"http://127.0.0.1:{self.port}/")
        if checked:
            self.click("Begin")
            self.click("Skip the check")

    def run(self, script, *arguments):
        return self.browser.execute_script(script, *arguments)

    def text(self):
        return self.run("return document.querySelector('main').innerText")

    def wait_for(self, text):
        try:
            wait_until(lambda: text in self.text())
        except AssertionError:
            pytest.fail(f"{text!r} never appeared in:\n{self.text()}")

    def press(self, *keys):
        ActionChains(self.browser, duration=0).send_keys(*keys).perform()

    def click(self, label):
        find = """return [...document.querySelectorAll('button')]
            .find((it) => it.offsetParent && it.innerText === arguments[0])"""
        wait_until(lambda: self.run(find, label))
        self.run(find, label).click()

    def will_hear(self, samples):
        """The file starts again when the microphone is next opened."""
        self.browser.execute_async_script(IN_PAGE.format("microphone", "closeMicrophone()"))
        self.microphone.write_bytes(wav(in_room(samples, before=1.2, after=20)))

    def set(self, settings):
        self.browser.execute_async_script(IN_PAGE.format("settings", f"change({settings})"))

    def look(self, state):
        """Nothing may run off a phone's screen."""
        folder = os.environ.get("SAYSO_SCREENSHOTS")
        if folder:
            self.browser.save_screenshot(Path(folder, f"{state}-desktop.png"))
        with phone(self.browser):
            assert not self.run(IS_TOO_WIDE)
            if folder:
                self.browser.save_screenshot(Path(folder, f"{state}-phone.png"))

    def texts(self):
        return [clip.text for clip in read_corpus(self.folder).clips]

    def n_takes(self):
        return len(list(self.folder.glob("sayso-studio/takes/*.wav")))


@pytest.fixture
def sitting(browser, microphone, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    it = Sitting(browser, microphone, tmp_path / "mine")
    with it.server:
        yield it
        browser.get("about:blank")


def without_checks(sitting):
    """A busy machine drops some of the fake microphone's sound, which a check would find."""
    sitting.set(f"{{ignored: {list(KINDS)}}}")


def test_by_keyboard_the_room_is_checked_and_a_take_reaches_the_disk_unprocessed(sitting):
    sitting.serve()
    sitting.open(checked=False)
    sitting.wait_for("Record your own voice")
    sitting.look("welcome")
    sitting.press(Keys.TAB, Keys.SPACE)
    sitting.look("room")
    sitting.will_hear(np.zeros(1))
    sitting.press(Keys.SPACE)
    sitting.wait_for("It is only a test")
    sitting.look("room-speech")
    sitting.will_hear(0.1 * speech(ONE))
    sitting.press(Keys.SPACE)
    sitting.wait_for("Your voice is very quiet")
    assert "This browser changes" not in sitting.text() and sitting.n_takes() == 0
    sitting.look("room-result")
    sitting.press(Keys.SPACE)
    sitting.wait_for("Sentence 1 of 3")
    sitting.look("ready")

    without_checks(sitting)
    sitting.will_hear(speech(ONE))
    sitting.press(Keys.SPACE)
    sitting.wait_for("Recording.")
    assert sitting.run("return document.querySelector('[aria-live]').textContent") == ""
    sitting.wait_for("Sentence 2 of 3")
    heard, rate = soundfile.read(sitting.folder / "wavs/0001.wav")
    assert np.sum(heard**2) / rate == pytest.approx(np.sum(speech(ONE) ** 2) / RATE, rel=0.25)
    assert likeness(resample(heard, rate, RATE), speech(ONE), 3 * RATE) > 0.5
    assert TWO in sitting.text()
    assert TWO in sitting.run("return document.querySelector('[aria-live]').textContent")
    sitting.look("saved")

    sitting.run("HTMLMediaElement.prototype.play = async () => window.n = (window.n ?? 0) + 1")
    for n_played, key in enumerate("hp", 1):
        sitting.press(key)
        wait_until(lambda n=n_played: sitting.run("return window.n") == n)
    sitting.press("s")
    sitting.wait_for("Sentence 3 of 3")
    sitting.press("bb")
    sitting.wait_for("Take 1, in your voice")
    sitting.click("Leave it out")
    sitting.click("Use this one")
    sitting.wait_for("Take 1, in your voice")


def test_hands_free_one_press_records_until_a_take_is_doubted(sitting):
    sitting.serve()
    sitting.open()
    sitting.set(f"{{handsFree: true, ignored: {[kind for kind in KINDS if kind != 'clipped']}}}")
    pause = np.zeros(4 * RATE)  # then shouts, of which the next take will catch one, however late
    sitting.will_hear(np.concatenate([speech(ONE), *[pause, 30 * speech(TWO)] * 12]))
    sitting.press(Keys.SPACE)
    sitting.wait_for("too loud")
    assert sitting.texts() == [ONE] and sitting.n_takes() == 2
    sitting.click("My voice")
    sitting.click("See 1 take not used yet")
    sitting.set("{handsFree: false}")
    sitting.click("Keep, and stop this check")
    sitting.wait_for("Sentence 3 of 3")
    assert sitting.texts() == [ONE, TWO]


def test_a_doubted_take_waits_for_the_persons_word(sitting):
    sitting.serve()
    sitting.studio.add_take(ONE, take(ONE))
    sitting.open()
    sitting.press("b")
    sitting.will_hear(30 * speech(ONE))
    sitting.press("a")
    sitting.wait_for("Recording.")
    sitting.look("recording")
    sitting.wait_for("too loud")
    sitting.look("doubted")
    assert (sitting.folder / "wavs/0001.wav").read_bytes() == take(ONE)
    sitting.press("k")
    sitting.wait_for("Sentence 2 of 3")
    assert np.abs(soundfile.read(sitting.folder / "wavs/0001.wav")[0]).max() > 0.99


def test_a_take_outlasts_a_dead_server_a_reload_and_a_full_disk(sitting, monkeypatch):
    sitting.serve()
    sitting.open()
    without_checks(sitting)
    sitting.will_hear(speech(ONE))
    sitting.server.close()
    sitting.press(Keys.SPACE)
    sitting.wait_for("Sayso is not running")
    assert "safe in this browser" in sitting.text()
    sitting.look("dead-server")
    sitting.browser.get("about:blank")

    def fill(path, _):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(path))

    sitting.serve()
    with monkeypatch.context() as patch:
        patch.setattr(disk, "write_bytes", fill)
        sitting.open(checked=False)
        sitting.wait_for("The disk is full")
        sitting.look("full-disk")
        sitting.click("Download this take")
        wait_until((copy := sitting.microphone.with_name(f"{ONE}.wav")).exists)
    sitting.wait_for("Saved 1 take from before")
    sitting.look("recovered")
    assert sitting.texts() == [ONE]
    assert (sitting.folder / "wavs/0001.wav").read_bytes() == copy.read_bytes()


def test_a_reload_or_a_second_tab_in_the_middle_of_a_take_keeps_what_was_said(sitting):
    def start_take():
        sitting.will_hear(speech(ONE))
        sitting.press("r")
        wait_until(lambda: sitting.run("return document.querySelector('#booth .meter .good')"))

    sitting.serve()
    sitting.open()
    sitting.set("{pause: 0}")
    start_take()
    sitting.browser.refresh()
    sitting.wait_for("Saved 1 take from before")
    assert sitting.n_takes() == 1

    start_take()
    first = sitting.browser.current_window_handle
    sitting.browser.switch_to.new_window("tab")
    sitting.open(checked=False)
    sitting.wait_for("open in another tab")
    sitting.look("second-tab")
    sitting.press(Keys.SPACE)
    sitting.wait_for(" of 3")
    assert sitting.n_takes() == 2
    sitting.browser.close()
    sitting.browser.switch_to.window(first)
    sitting.wait_for(" of 3")


def test_one_switch_adds_and_records_a_phrase(sitting):
    def press_on(*labels):
        sitting.browser.execute_async_script(PRESS_SWITCH, labels)

    sitting.serve()
    sitting.open(checked=False)
    sitting.wait_for("If you use one switch")
    sitting.press(Keys.SPACE)
    sitting.wait_for("Press your switch")
    without_checks(sitting)
    sitting.set("{scanSeconds: 0.05, pause: 1.2}")
    sitting.will_hear(np.zeros(1))
    press_on("^Skip the check", "^Studio", "^Phrases", "^A name", r"\bo\b", "^o$")
    sitting.look("letters")
    press_on(r"\bh\b", "^h$", "Done", "^Done$", "^Add$")
    sitting.wait_for("Phrase 1 of 1")
    sitting.will_hear(speech("Oh."))
    press_on("^Record or stop")
    sitting.wait_for("Your own names and phrases")
    sitting.look("phrases")
    assert sitting.texts() == ["oh"] and (sitting.folder / "phrases.txt").read_text() == "0001\n"
    sitting.press(Keys.ESCAPE)
    sitting.click("Settings")
    sitting.look("settings")


def test_a_right_to_left_prompt_runs_from_the_right_even_if_it_starts_with_a_latin_name(sitting):
    sitting.serve(["Sam يقرأ كتابا جميلا في الحديقة كل صباح.", "أين تقع محطة القطار؟"], "ar")
    sitting.open()
    sitting.wait_for("Sentence 1 of 2")
    shown = "const it = document.getElementById('prompt'); return [it.lang, it.dir]"
    assert sitting.run(shown) == ["ar", "rtl"] and "Hear it" not in sitting.text()
    sitting.look("right-to-left")


def test_misread_words_are_marked_in_the_prompt(sitting):
    sitting.serve([text := "We walked slowly around the village pond."])
    sitting.studio.add_take(text, take(text.replace("village", "shopping")))
    sitting.open()
    sitting.wait_for("did not sound like")
    assert sitting.run("return document.querySelector('#prompt mark').textContent") == "village"
    sitting.look("misread")


def test_one_button_builds_the_voice_which_speaks_and_is_saved_by_name(sitting, work, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(work))
    monkeypatch.setattr(preview, "DRAFT_FROM_CLIPS", 14)
    sitting.serve(SENTENCES)
    sitting.open()
    sitting.click("My voice")
    sitting.click("Build my voice")
    sitting.wait_for("Record 10 sentences first")
    for text in SENTENCES[:14]:
        sitting.studio.add_take(text, take(text, before=1, after=2.5), KINDS)
    sitting.browser.refresh()
    sitting.click("My voice")
    sitting.wait_for("16 to go")
    sitting.click("Build my voice")
    sitting.wait_for("You can go on recording")
    sitting.look("building")
    sitting.wait_for("You can hear it already")
    sitting.wait_for("Your voice is built from 14 recordings")
    sitting.run("HTMLMediaElement.prototype.play = async function () { window.heard = this }")
    sitting.click("Say it")
    wait_until(lambda: sitting.run("return window.heard?.duration > 1"))

    (other := sitting.folder.with_name("data") / "sayso/voices/MINE.voice").parent.mkdir(
        parents=True
    )
    other.write_bytes(b"an earlier voice")
    sitting.click("Save the voice")
    sitting.wait_for("You already have a voice called")
    assert other.read_bytes() == b"an earlier voice"
    sitting.click("Replace it")
    sitting.wait_for("Saved as")
    sitting.look("built")
    assert sayso.Voice("mine").say("Good morning.").seconds > 0.5
