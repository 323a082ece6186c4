import { open } from "./sayso/sayso.js";

const AHEAD_SECONDS = 2; // made before it is due; a hidden tab's timers fire only once a second
const LEAD_SECONDS = 0.15; // time enough to make the first samples before they are due
const $ = (id) => document.getElementById(id);
const settings = () => ({ rate: +$("rate").value, pitch: +$("pitch").value });
let speech;

/** Paints over the text, which is laid out only once, and keeps the word in view. */
function highlight({ from, to }) {
  const [box, range] = [$("reading"), new Range()];
  range.setStart(box.firstChild, from);
  range.setEnd(box.firstChild, to);
  CSS.highlights?.set("spoken", new Highlight(range));
  const [word, view] = [range.getBoundingClientRect(), box.getBoundingClientRect()];
  const bottom = Math.min(view.bottom, innerHeight);
  if (word.top < view.top || word.bottom > bottom) box.scrollTop += word.top - view.top;
}

/** One text, made a little ahead of the speakers. Times are in samples, on the audio clock. */
class Speech {
  #words = []; // made, but not yet heard
  #sources = new Map(); // with the time at which each ends
  #skipped = 0;
  #wasRestarted = false;
  #lastTo = 0;

  constructor(voice, text) {
    Object.assign(this, { voice, text });
    // At the voice's own rate, chunks meet exactly and the browser resamples them as one.
    this.audio = new AudioContext({ sampleRate: voice.sampleRate });
    $("reading").textContent = text;
    $("reading").scrollIntoView({ block: "nearest" });
    this.#start(0, this.#after(LEAD_SECONDS));
    this.timer = setInterval(() => {
      try { this.#advance(); } catch (error) { this.stop(`Cannot speak: ${error.message}.`); }
    }, 15);
    this.#report("Speaking…");
  }

  stop(status = "Ready.") {
    clearInterval(this.timer);
    this.chunks.return();
    this.audio.close();
    CSS.highlights?.clear();
    this.#report(status);
    speech = undefined;
  }

  #after(seconds) {
    return Math.round((this.audio.currentTime + seconds) * this.audio.sampleRate);
  }

  #report(status) {
    const [n, least] = [this.#skipped, this.#wasRestarted ? "at least " : ""];
    const skipped = ` Skipped ${least}${n} character${n === 1 ? "" : "s"} that this voice cannot read.`;
    $("status").textContent = status + (n ? skipped : "");
  }

  #start(offset, time) {
    Object.assign(this, { offset, origin: time, end: time, settings: settings() });
    this.chunks = this.voice.stream(this.text.slice(offset), this.settings);
  }

  /** Settings apply only to text that is yet to be fed, so the rest is made again from a word. */
  #restart() {
    const due = this.#after(LEAD_SECONDS);
    const index = this.#words.findIndex((word) => word.time > due && word.beginsToken);
    if (index < 0) return;
    const [{ from, time }] = this.#words.splice(index);
    for (const [source, end] of this.#sources) {
      if (end <= time) continue;
      source.stop(time / this.audio.sampleRate);
      this.#sources.set(source, time);
    }
    this.chunks.return();
    this.#wasRestarted = true;
    this.#start(from, time);
  }

  #play(samples) {
    const { audio } = this, buffer = audio.createBuffer(1, samples.length, audio.sampleRate);
    buffer.copyToChannel(Float32Array.from(samples, (sample) => sample / 32768), 0);
    const source = new AudioBufferSourceNode(audio, { buffer });
    source.connect(audio.destination);
    source.start(this.end / audio.sampleRate);
    source.onended = () => this.#sources.delete(source);
    this.end += samples.length;
    this.#sources.set(source, this.end);
  }

  #take({ samples, words, skipped }) {
    if (samples.length) this.#play(samples);
    for (const word of words) {
      const [from, to] = [this.offset + word.from, this.offset + word.to];
      const time = this.origin + Math.round(word.start * this.audio.sampleRate);
      // "$12.50" is several words, and reads rightly only from its start.
      const beginsToken = from >= this.#lastTo && /\s/.test(this.text[from - 1]);
      this.#words.push({ from, to, time, beginsToken });
      this.#lastTo = to;
    }
    if (skipped <= this.#skipped) return;
    this.#skipped = skipped;
    this.#report("Speaking…");
  }

  #advance() {
    const { rate, pitch } = settings();
    if (rate !== this.settings.rate || pitch !== this.settings.pitch) this.#restart();
    for (let next; this.end < this.#after(AHEAD_SECONDS) && !(next = this.chunks.next()).done; ) {
      this.#take(next.value);
    }
    const heard = this.#after(-this.audio.outputLatency || 0);
    while (this.#words[0]?.time <= heard) highlight(this.#words.shift());
    if (heard >= this.end) this.stop();
  }
}

for (const slider of [$("rate"), $("pitch")]) {
  slider.oninput = () => { slider.nextElementSibling.value = `${(+slider.value).toFixed(2)}×`; };
  slider.oninput();
}
const voice = await open();
$("speak").onclick = () => {
  speech?.stop();
  speech = new Speech(voice, $("text").value);
};
$("stop").onclick = () => speech?.stop();
$("speak").disabled = false;
$("status").textContent = "Ready.";
