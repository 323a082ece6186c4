// One recording: from a moment before it is started, to a moment after it is stopped.

import { setBusy } from "./dom.js";
import { closeMicrophone, openMicrophone } from "./microphone.js";
import { beep, hush, secondsSinceSound } from "./player.js";
import { settings } from "./settings.js";

const BEFORE_SECONDS = 0.3, AFTER_SECONDS = 0.35; // people press as they speak
const BOUNCE_SECONDS = 0.6; // a second press so soon is a tremor
const MAX_SECONDS = 60, MAX_WAIT_SECONDS = 20, DRAFT_SECONDS = 0.5, STALL_SECONDS = 4;
const OVER_FLOOR_DB = 10, UNDER_PEAK_DB = 32, LOWEST_FLOOR_DB = -75, CLICK_SECONDS = 0.1;
const HALF_SECONDS_A_CHARACTER = 0.025; // with less speech than this, the sentence is not over

let askToStop = null;

export const isRecording = () => askToStop !== null;
export const stopRecording = ({ atOnce = false } = {}) => askToStop?.(atOnce);

export function toWav(blocks, rate) {
  const nBytes = 2 * blocks.reduce((sum, block) => sum + block.samples.length, 0);
  const view = new DataView(new ArrayBuffer(44 + nBytes));
  new Uint8Array(view.buffer).set(new TextEncoder().encode("RIFF....WAVEfmt ....................data"));
  const fields = { 4: 36 + nBytes, 16: 16, 20: 0x10001, 24: rate, 28: 2 * rate, 32: 0x100002, 40: nBytes };
  for (const [at, value] of Object.entries(fields)) view.setUint32(Number(at), value, true);
  let at = 44;
  for (const { samples } of blocks) {
    for (const sample of samples) {
      view.setInt16(at, Math.max(-32768, Math.min(32767, Math.round(sample * 32768))), true);
      at += 2;
    }
  }
  return view.buffer;
}

/** Gives a function that is told each block, and says whether the speaker has finished. */
function endpointer(history, text) {
  let floorDb = Infinity, peakDb = -Infinity, run = 0, spoken = 0, quiet = 0;
  return (block) => {
    const levels = history.map(({ db }) => db).sort((a, b) => a - b);
    floorDb = Math.max(Math.min(floorDb, levels[levels.length >> 3]), LOWEST_FLOOR_DB);
    run = block.db > Math.max(floorDb + OVER_FLOOR_DB, peakDb - UNDER_PEAK_DB) ? run + block.seconds : 0;
    quiet += block.seconds;
    if (run > CLICK_SECONDS) [peakDb, spoken, quiet] = [Math.max(peakDb, block.db), spoken + block.seconds, 0];
    if (!spoken) return quiet > MAX_WAIT_SECONDS;
    return quiet > settings.pause * (spoken < HALF_SECONDS_A_CHARACTER * text.length ? 2.5 : 1);
  };
}

/**
 * Records the reading of `text`, or else for so many `seconds`. The page is busy from now until the
 * caller says otherwise. `ondraft` is given all that there is so far, twice a second.
 */
export async function record({ text, seconds = MAX_SECONDS, onstart, ondraft }) {
  setBusy(true);
  hush();
  const microphone = await openMicrophone();
  await microphone.context.resume();
  if (settings.beeps) await beep(880);
  const { history, rate } = microphone;
  const before = text ? Math.min(BEFORE_SECONDS, secondsSinceSound() - BEFORE_SECONDS) : 0;
  const blocks = history.filter((block, i) => (history.length - i) * block.seconds <= before);
  const hasFinished = text && settings.pause ? endpointer(history, text) : () => false;
  let elapsed = 0, drafted = 0, wasLost = false, watchdog;
  await new Promise((resolve) => {
    const watch = () => {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => resolve((wasLost = true)), 1000 * STALL_SECONDS);
    };
    askToStop = (atOnce) => {
      if (atOnce || (text && elapsed > BOUNCE_SECONDS)) seconds = Math.min(seconds, elapsed + AFTER_SECONDS);
    };
    microphone.onblock = (block) => {
      blocks.push(block);
      elapsed += block.seconds;
      watch();
      if (elapsed >= seconds || hasFinished(block)) resolve();
      else if (elapsed - drafted > DRAFT_SECONDS) {
        drafted = elapsed;
        ondraft?.(toWav(blocks, rate));
      }
    };
    watch();
    document.body.classList.add("recording");
    onstart?.();
  });
  clearTimeout(watchdog);
  askToStop = microphone.onblock = null;
  document.body.classList.remove("recording");
  if (wasLost) await closeMicrophone();
  if (settings.beeps) beep(440);
  return { blocks, rate, wasLost };
}

export const LOST = "The microphone stopped working. See that it is plugged in, and record again.";
