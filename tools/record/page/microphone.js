// The microphone, with all the browser's processing off, and its level meter.

import { settings } from "./settings.js";

const PROCESSING = ["echoCancellation", "noiseSuppression", "autoGainControl", "voiceIsolation"];
const HISTORY_SECONDS = 10;
const METER_DB = 60, GOOD_DB = -30, LOUD_DB = -3, FALL_DB_A_SECOND = 40;
const REFUSALS = {
  NotAllowedError: "The browser may not use the microphone. Allow it, beside the page's address, and try again.",
  NotFoundError: "No microphone was found. Plug one in, and try again.",
  NotReadableError: "The microphone cannot be opened. Close any other program that uses it, and try again.",
};

// Fetched now, so that the microphone can be opened again even if Sayso has stopped.
const worklet = fetch("capture.js").then((response) => response.blob()).then(URL.createObjectURL);

let opening = null;
let shownDb = -METER_DB;

function showLevel(peakDb, seconds) {
  shownDb = Math.max(peakDb, shownDb - FALL_DB_A_SECOND * seconds, -METER_DB);
  for (const bar of document.querySelectorAll("section:not([hidden]) > .meter div")) {
    bar.style.width = `${Math.round(100 + (100 * shownDb) / METER_DB)}%`;
    bar.className = shownDb > LOUD_DB ? "loud" : shownDb > GOOD_DB ? "good" : "";
  }
}

function measured(samples, rate) {
  let sum = 0, squares = 0, peak = 1e-6;
  for (const sample of samples) {
    sum += sample;
    squares += sample * sample;
    peak = Math.max(peak, Math.abs(sample));
  }
  const power = Math.max(squares / samples.length - (sum / samples.length) ** 2, 1e-12);
  return { samples, seconds: samples.length / rate, db: 10 * Math.log10(power), peakDb: 20 * Math.log10(peak) };
}

async function open() {
  const audio = Object.fromEntries(PROCESSING.map((name) => [name, false]));
  if (settings.device) audio.deviceId = { exact: settings.device };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
    if (error.name !== "OverconstrainedError") throw error;
    return navigator.mediaDevices.getUserMedia({ audio: { ...audio, deviceId: undefined } }); // it is unplugged
  });
  const [track] = stream.getAudioTracks(), granted = track.getSettings();
  // At the speakers' rate, which is the default, a headset would narrow the sound.
  const context = new AudioContext({ sampleRate: granted.sampleRate, latencyHint: "playback" });
  await context.audioWorklet.addModule(await worklet);
  const capture = new AudioWorkletNode(context, "capture", { channelCount: 1, channelCountMode: "explicit" });
  const source = context.createMediaStreamSource(stream);
  source.connect(capture).connect(context.destination);
  const microphone = {
    context, source, track, rate: context.sampleRate,
    isProcessed: PROCESSING.some((name) => granted[name]),
    history: [], // the latest blocks
    onblock: null,
  };
  capture.port.onmessage = ({ data }) => {
    const block = measured(data, microphone.rate);
    if (microphone.history.push(block) * block.seconds > HISTORY_SECONDS) microphone.history.shift();
    showLevel(block.peakDb, block.seconds);
    microphone.onblock?.(block);
  };
  track.onended = closeMicrophone;
  return microphone;
}

export function openMicrophone() {
  opening ??= open().catch((error) => {
    opening = null;
    throw new Error(REFUSALS[error.name] ?? `The microphone cannot be used: ${error.message}`);
  });
  return opening;
}

export async function closeMicrophone() {
  const closing = opening;
  opening = null;
  const microphone = await closing?.catch(() => null);
  microphone?.track.stop();
  await microphone?.context.close();
  showLevel(-METER_DB, Infinity);
}

export async function listMicrophones() {
  const devices = await navigator.mediaDevices.enumerateDevices();
  return devices.filter((device) => device.kind === "audioinput");
}
