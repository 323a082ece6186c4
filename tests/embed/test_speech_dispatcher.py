"""The installed module, under a real Speech Dispatcher."""

import contextlib
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pytest
from embed import figures
from embed.dispatcher import MODULE, Client, dispatcher, environment, sound_server
from speaking import ROOT, make, need, run

import sayso

TINY = ROOT / "tests/fixtures/voice-1/tiny.voice"
SERVER_GAIN = 0.925  # what its ALSA output multiplies every module's sound by


class Desktop:
    """One whose sound card is a file."""

    def __init__(self, home: Path) -> None:
        self.home, self._n_heard = home, 0
        (home / ".asoundrc").write_text(
            f'pcm.!default {{ type file; slave.pcm null; file "{home}/card"; format raw }}'
        )

    def heard(self) -> np.ndarray:
        """Since the last call."""
        sound = np.fromfile(self.home / "card", "<i2", offset=2 * self._n_heard)
        self._n_heard += len(sound)
        return sound

    def spd_say(self, *arguments: str) -> np.ndarray:
        command = "timeout", "60", "spd-say", "--wait", "-o", "sayso", "-l", "en-US", *arguments
        run(*command, env=environment(self.home))
        return self.heard()


@contextlib.contextmanager
def started(additions: str):
    need("speech-dispatcher", "spd-say", "cmake")
    with (
        tempfile.TemporaryDirectory() as name,  # pytest's own can be too long for a socket
        dispatcher(Path(name), [figures.prefix() / MODULE], additions),
    ):
        yield Path(name)


@pytest.fixture(scope="module")
def stock():
    with started('AudioOutputMethod "alsa"') as home:
        yield Desktop(home)


@pytest.fixture(scope="module")
def with_symbols():
    setting = (ROOT / "runtime/speechd/sayso-symbols.conf").read_text()
    with started(f'{setting}AudioOutputMethod "alsa"') as home:
        yield Desktop(home)


@pytest.fixture
def client(stock):
    with contextlib.closing(Client(stock.home, "sayso")) as connected:
        yield connected


@pytest.fixture
def listener():
    """A client whose speech takes real time."""
    need("pulseaudio")
    with (
        started("") as home,
        sound_server(home),
        contextlib.closing(Client(home, "sayso")) as connected,
    ):
        connected.set(ssml_mode="on", rate=100)
        yield connected


def same(heard: np.ndarray, speech: sayso.Speech) -> bool:
    """The module leaves out the silence at the start."""
    silence, rest = np.split(speech.samples, [len(speech.samples) - len(heard)])
    is_whole = len(rest) == len(heard) > 0 and len(silence) <= 1024 and all(abs(silence) < 100)
    return is_whole and np.abs(heard - SERVER_GAIN * rest).max() < 1.5


@pytest.mark.parametrize(
    "text",
    [
        "$4.50 on 3/15/2024, 50% off",
        "Dr. Zoë’s café opened on 2021-06-30.",
        "It is 3.14, or 1,250.",
    ],
)
def test_numbers_survive_the_stock_rewriting_of_symbols(stock, voice, text):
    assert same(stock.spd_say(text), voice.say(text))


def test_a_message_starts_with_audible_sound(stock, voice):
    assert abs(voice.say("Open").samples[:100]).max() < 50 < abs(stock.spd_say("Open")[:100]).max()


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


def test_a_stop_cuts_the_speech_short_and_the_next_is_spoken(listener):
    listener.speak(f'<speak>Go <mark name="early"/>{"on and on. " * 2000}</speak>')
    listener.events_until("early")
    listener.ask("CANCEL self")
    assert listener.events_until("CANCELED") == ["CANCELED"]
    listener.speak('<speak>Next <mark name="m"/>one.</speak>')
    assert listener.events_until("END") == ["BEGIN", "m", "END"]


def test_a_paused_message_resumes_with_no_mark_lost(listener):
    names = [str(i) for i in range(12)]
    sentences = (f'Here <mark name="{name}"/>is another one.' for name in names)
    listener.speak(f"<speak>{' '.join(sentences)}</speak>")
    before = listener.events_until(names[0])
    listener.ask("PAUSE self")
    before += listener.events_until("PAUSED")
    listener.ask("RESUME self")
    after = listener.events_until("END")
    assert after[0] == "RESUMED" and before[1:-1] + after[1:-1] == names


def test_a_pause_in_the_last_sentence_begins_it_again(listener):
    listener.speak(f'<speak><mark name="start"/>{"and so on " * 2000}</speak>')
    listener.events_until("BEGIN")
    listener.ask("PAUSE self")
    listener.events_until("PAUSED")
    listener.ask("RESUME self")
    assert listener.events_until("start") == ["RESUMED", "start"]


def test_a_voice_added_later_is_listed_with_its_language_and_can_be_chosen(stock, client):
    bundled = sorted(path.stem for path in sayso.c_sources().glob("data/*.voice"))
    assert client.ask("LIST SYNTHESIS_VOICES") == [f"{name}\ten-US\tnone" for name in bundled]
    (folder := stock.home / ".local/share/sayso/voices").mkdir(parents=True)
    shutil.copy(TINY, folder / "My own.voice")
    shutil.copy(TINY, folder / "tiny.voice")
    (folder / "broken.voice").write_text("not one")
    try:
        listed = client.ask("LIST SYNTHESIS_VOICES")
        assert listed == [f"{name}\ten-US\tnone" for name in ("My own", "tiny", *bundled)]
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


def test_the_module_answers_odd_input_under_the_sanitizers(tmp_path):
    messages = [
        *(f"KEY\n{key}" for key in ("", "_", "a__", "kp-", "x" * 99, "é_<")),
        *(f"CHAR\n{character}" for character in ("", "..", "&", "\udcff")),
        *(f"SPEAK\n{text}" for text in ("", "<", "<mark name=>", "<mark name='", "1 2 ", "5  ")),
        f"SPEAK\n<speak><mark name='{'&' * 5000}'/>{'9' * 30} 1 2024&#0;</speak>",
    ]
    script = "INIT\nSET\nrate=1e999\n=\nlanguage\n.\nSTOP\nPAUSE\nWHAT\nLIST VOICES de\n"
    script += "".join(f"{message}\n.\nPAUSE\n" for message in messages)
    data = f"{script}QUIT\n".encode(errors="surrogateescape")
    replies = run(make("build/tests/sd_sayso"), input=data, env={"HOME": str(tmp_path)})
    assert replies.count(b"200 OK SPEAKING\n") == len(messages)
    assert b"300 ERR UNKNOWN COMMAND\n200 OK VOICE LIST SENT\n" in replies
    assert replies.endswith(b"210 OK QUIT\n")
