// Plays one sound at a time.

import { isBusy, sleep } from "./dom.js";

const BEEP_SECONDS = 0.12, ECHO_SECONDS = 0.12;

const audio = new Audio();
let tones = null;
let lastHeard = -Infinity;

audio.onpause = () => (lastHeard = performance.now());

export const secondsSinceSound = () => (performance.now() - lastHeard) / 1000;

export function hush() {
  if (audio.paused) return;
  audio.pause();
  lastHeard = performance.now();
}

export async function play(blob) {
  if (isBusy()) return; // a take began while this was being fetched
  URL.revokeObjectURL(audio.src);
  audio.src = URL.createObjectURL(blob);
  await audio.play().catch((error) => {
    if (error.name !== "AbortError") throw new Error(`The sound cannot be played: ${error.message}`);
  });
}

/** Over, with its echo, by the time that it returns. */
export async function beep(frequency) {
  tones ??= new AudioContext();
  const tone = new OscillatorNode(tones, { frequency });
  tone.connect(new GainNode(tones, { gain: 0.15 })).connect(tones.destination);
  tone.start();
  tone.stop(tones.currentTime + BEEP_SECONDS);
  await sleep(BEEP_SECONDS + ECHO_SECONDS + (tones.outputLatency ?? 0));
  lastHeard = performance.now();
}
