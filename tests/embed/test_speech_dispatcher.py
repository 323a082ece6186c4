"""The installed module under a real Speech Dispatcher, whose sound card is a pipe that we read."""

import contextlib
import fcntl
import os
import shutil
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from embed import figures
from embed.dispatcher import MODULE, Client, dispatcher, environment
from speaking import ROOT, need, run

import sayso

TINY = ROOT / "tests/fixtures/voice-1/tiny.voice"
SENTENCES = ["The first is here.", "Then comes a second.", "And a third."] * 4


class Desktop:
    """Sound is taken as fast as it comes, or at the speed of a sound card."""

    def __init__(self, home: Path) -> None:
        self.home, self.is_real_time, self.is_open = home, False, True
        self._sound, self._lock = bytearray(), threading.Lock()
        os.mkfifo(home / "card")
        self._card = os.open(home / "card", os.O_RDWR | os.O_NONBLOCK)
        fcntl.fcntl(self._card, fcntl.F_SETPIPE_SZ, 4096)
        (home / ".asoundrc").write_text(
            f'pcm.!default {{ type file; slave.pcm null; file "{home}/card"; format raw }}'
        )

    def _read(self) -> None:
        with self._lock, contextlib.suppress(BlockingIOError):
            self._sound += os.read(self._card, 4096)

    def play(self) -> None:
        while self.is_open:
            self._read()
            time.sleep(0.05 if self.is_real_time else 0.001)
        os.close(self._card)

    def heard(self) -> np.ndarray:
        """Since the last call."""
        self._read()
        with self._lock:
            sound, self._sound = self._sound, bytearray()
        return np.frombuffer(sound, "<i2")

    def spd_say(self, *arguments: str) -> np.ndarray:
        command = "timeout", "60", "spd-say", "--wait", "-o", "sayso", "-l", "en-US", *arguments
        run(*command, env=environment(self.home))
        return self.heard()


@contextlib.contextmanager
def started(additions: str):
    need("speech-dispatcher", "spd-say", "cmake")
    with tempfile.TemporaryDirectory() as name:  # pytest's own can be too long for a socket
        desktop = Desktop(Path(name))
        player = threading.Thread(target=desktop.play)
        player.start()
        modules = [figures.prefix() / MODULE]
        try:
            with dispatcher(desktop.home, modules, f'AudioOutputMethod "alsa"\n{additions}'):
                yield desktop
        finally:
            desktop.is_open = False
            player.join()


@pytest.fixture(scope="module")
def stock():
    with started("") as desktop:
        yield desktop


@pytest.fixture(scope="module")
def with_symbols():
    with started((ROOT / "runtime/speechd/sayso-symbols.conf").read_text()) as desktop:
        yield desktop


@pytest.fixture
def client(stock):
    with contextlib.closing(Client(stock.home, "sayso")) as connected:
        connected.set(language="en-US")
        yield connected
    stock.is_real_time = False
    stock.heard()


def same(heard: np.ndarray, speech: sayso.Speech) -> bool:
    """The server may add silence, to fill the card's last period."""
    expected = np.trim_zeros(speech.samples)
    return len(expected) > 0 and np.array_equal(np.trim_zeros(heard), expected)


@pytest.mark.parametrize(
    "text",
    [
        "$4.50 on 3/15/2024, 50% off",
        "Dr. Zoë’s café charges €5. It opened on 2021-06-30.",
        "It is 3.14, or 1,250.",
    ],
)
def test_numbers_survive_the_stock_rewriting_of_symbols(stock, voice, text):
    assert same(stock.spd_say(text), voice.say(text))


def test_a_lost_degree_sign_is_not_taken_for_per_cent(stock, voice):
    assert same(stock.spd_say("It is 72° outside"), voice.say("It is 72 outside"))


@pytest.mark.parametrize(
    ("text", "options", "keywords"),
    [
        ("It is 72° out, up 5%.\n.\nSo x = 1 & y < 2", "", {}),
        ("Well, (x) is #1.", "-m all", {"punctuation": "all"}),
        ("Well, (x) is #1.", "-m some", {"punctuation": "some"}),
        ("Cat 5", "-s", {"spell": True}),
        ("?", "", {}),
        ("Good morning.", "-r 100 -p -100", {"rate": 6, "pitch": 0.5}),
        ("Good morning.", "-r -100 -p 100 -i 0", {"rate": 0.5, "pitch": 2, "volume": 0.5}),
    ],
)
def test_with_our_one_setting_all_text_and_settings_arrive(
    with_symbols, voice, text, options, keywords
):
    assert same(with_symbols.spd_say(*options.split(), text), voice.say(text, **keywords))


def test_marks_come_in_order_and_change_no_sound(stock, client, voice):
    names = ["0:3", "a & b", "é" * 40]
    marks = [f'<mark name="{name.replace("&", "&amp;")}"/>' for name in names]
    client.set(ssml_mode="on")
    client.speak("<speak>{}One {}two.{}</speak>".format(*marks))
    assert client.events_until("END") == ["BEGIN", *names, "END"]
    assert same(stock.heard(), voice.say("One two."))


def test_of_bad_markup_the_text_and_the_marks_are_kept(stock, client, voice):
    client.set(ssml_mode="on")
    client.speak('<speak><b>One <mark name="m"/>two</speak>')
    assert client.events_until("END") == ["BEGIN", "m", "END"]
    assert same(stock.heard(), voice.say("One two"))


def test_a_stop_cuts_the_speech_short_and_the_next_is_whole(stock, client, voice):
    stock.is_real_time = True
    client.speak(" ".join(SENTENCES * 20))
    client.events_until("BEGIN")
    client.ask("CANCEL self")
    assert client.events_until("CANCELED") == ["CANCELED"]
    assert len(stock.heard()) < 20 * voice.sample_rate
    stock.is_real_time = False
    client.speak("Next.")
    client.events_until("END")
    expected = np.trim_zeros(voice.say("Next.").samples)
    assert np.array_equal(np.trim_zeros(stock.heard())[-len(expected) :], expected)


@pytest.mark.parametrize("n_repeats", [1, 8], ids=["all sent", "still being made"])
def test_a_paused_message_resumes_with_no_mark_lost(stock, client, n_repeats):
    sentences = SENTENCES * n_repeats
    stock.is_real_time = True
    client.set(ssml_mode="on")
    marked = (f'{text[:-1]}<mark name="{i}"/> now.' for i, text in enumerate(sentences))
    client.speak(f"<speak>{' '.join(marked)}</speak>")
    before = client.events_until("0")
    client.ask("PAUSE self")
    before += client.events_until("PAUSED")
    stock.is_real_time = False
    client.ask("RESUME self")
    after = client.events_until("END")
    assert after[0] == "RESUMED" and after[1:-1]
    assert before[1:-1] + after[1:-1] == [str(i) for i in range(len(sentences))]


def test_a_voice_added_later_is_listed_with_its_language_and_can_be_chosen(stock, client):
    assert client.ask("LIST SYNTHESIS_VOICES") == ["default\ten-US\tnone"]
    (folder := stock.home / ".local/share/sayso/voices").mkdir(parents=True)
    shutil.copy(TINY, folder / "My own.voice")
    shutil.copy(TINY, folder / "tiny.voice")
    (folder / "broken.voice").write_text("not one")
    try:
        listed = client.ask("LIST SYNTHESIS_VOICES")
        assert listed == [f"{name}\ten-US\tnone" for name in ("My own", "tiny", "default")]
        assert same(stock.spd_say("-y", "tiny", "Hello."), sayso.Voice(TINY).say("Hello."))
        assert same(stock.spd_say("-y", "default", "Hello."), sayso.Voice().say("Hello."))
    finally:
        shutil.rmtree(folder)
    assert same(stock.spd_say("Hello."), sayso.Voice().say("Hello."))


def spelled(character: str) -> str:
    return f'<say-as interpret-as="characters">{character}</say-as>'


@pytest.mark.parametrize(
    ("command", "markup"),
    [
        ("CHAR a", spelled("a")),
        ("CHAR space", "space"),
        ("KEY control_alt_delete", "control alt delete"),
        ("KEY shift_a", f"shift {spelled('a')}"),
        ("KEY control_&", f"control {spelled('&amp;')}"),
        ("KEY kp-enter", "keypad enter"),
        ("KEY num-lock", "num lock"),
        ("KEY next", "page down"),
        ("KEY shift_double-quote", f"shift {spelled('&quot;')}"),
        ("SOUND_ICON new-mail", "new mail"),
    ],
)
def test_characters_and_keys_are_named(stock, client, voice, command, markup):
    client.ask(command)
    client.events_until("END")
    assert same(stock.heard(), voice.say(f"<speak>{markup}</speak>", ssml=True))


def test_a_capital_is_shown_in_the_way_that_is_asked_for(stock, client):
    heard = {}
    for way, letter in [
        ("none", "b"),
        ("none", "B"),
        ("spell", "b"),
        ("spell", "B"),
        ("icon", "B"),
    ]:
        client.set(cap_let_recogn=way)
        client.ask(f"CHAR {letter}")
        client.events_until("END")
        heard[way, letter] = np.trim_zeros(stock.heard()).tobytes()
    assert heard["none", "b"] == heard["none", "B"] == heard["spell", "b"] != heard["icon", "B"]
    assert len(heard["spell", "B"]) > 1.4 * len(heard["icon", "B"])
