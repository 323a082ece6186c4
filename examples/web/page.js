import { load } from "./sayso.js";

const AHEAD_SECONDS = 2; // made before it is due; a hidden tab's timers fire only once a second
const $ = (id) => document.getElementById(id);
let stop = () => {};

function highlight(text, word) {
  const mark = document.createElement("mark");
  mark.textContent = text.slice(word.from, word.to);
  $("reading").replaceChildren(text.slice(0, word.from), mark, text.slice(word.to));
}

function play(audio, samples, time) {
  const buffer = audio.createBuffer(1, samples.length, audio.sampleRate);
  buffer.copyToChannel(Float32Array.from(samples, (sample) => sample / 32768), 0);
  const source = new AudioBufferSourceNode(audio, { buffer });
  source.connect(audio.destination);
  source.start(time);
}

function speak(voice) {
  stop();
  const text = $("text").value, words = [];
  const chunks = voice.stream(text, { rate: +$("rate").value, pitch: +$("pitch").value });
  // At the voice's own rate, chunks meet exactly and the browser resamples them as one.
  const audio = new AudioContext({ sampleRate: voice.sampleRate });
  const origin = Math.round((audio.currentTime + 0.15) * audio.sampleRate);
  let end = origin;

  function advance() {
    for (let next; end / audio.sampleRate < audio.currentTime + AHEAD_SECONDS && !(next = chunks.next()).done; ) {
      if (next.value.samples.length) play(audio, next.value.samples, end / audio.sampleRate);
      end += next.value.samples.length;
      words.push(...next.value.words);
    }
    const heard = audio.currentTime - (audio.outputLatency || 0);
    while (words.length && origin / audio.sampleRate + words[0].start <= heard) highlight(text, words.shift());
    if (heard >= end / audio.sampleRate) stop();
  }

  const timer = setInterval(() => {
    try { advance(); } catch (error) { stop(error.message); }
  }, 15);
  stop = (status = "Ready.") => {
    stop = () => {};
    clearInterval(timer);
    chunks.return();
    audio.close();
    $("reading").textContent = text;
    $("status").textContent = status;
  };
  $("status").textContent = "Speaking…";
}

async function download(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response.arrayBuffer();
}

try {
  const voice = await load(...(await Promise.all(["sayso.wasm", "default.voice"].map(download))));
  $("speak").onclick = () => speak(voice);
  $("stop").onclick = () => stop();
  $("speak").disabled = false;
  $("status").textContent = "Ready.";
} catch (error) {
  $("status").textContent = `Cannot load the voice. ${error.message}`;
}
