// The check of the microphone and the room: some silence, then a sentence, then what was found.

import { request, studio, write } from "./api.js";
import { $, action, announce, remark, setBusy, show, sleep, views } from "./dom.js";
import { closeMicrophone, listMicrophones, openMicrophone } from "./microphone.js";
import { play } from "./player.js";
import { isRecording, LOST, record, stopRecording, toWav } from "./recorder.js";
import { change } from "./settings.js";

const SILENCE_SECONDS = 2, SETTLE_SECONDS = 0.7;
const PROCESSED = "This browser changes the sound, and will not stop. Another browser may give a better voice.";
const STEPS = {
  silence: ["Sit as you will to record, about a hand's length from the microphone. Then press Start, and stay quiet for three seconds.", "Start"],
  speech: ["Now press Start, and read this in your everyday voice. It is only a test.", "Start"],
  good: ["All is well. Keep everything as it is now.", "Go on to record"],
  poor: ["This could be better. Change what you can and check again, or go on as it is.", "Go on to record"],
};

let step = "silence";
let silence = null, speech = null;

function goTo(next, remarks = []) {
  step = next;
  const isOver = remarks.length > 0;
  [$("room-step").textContent, $("room-go").textContent] = STEPS[step];
  write($("room-text"), studio.sentences[0]).hidden = step !== "speech";
  $("remarks").replaceChildren(...remarks.map(({ good, message }) => remark(good ? "good" : "bad", message)));
  $("room-again").hidden = $("room-play").hidden = !isOver;
  $("room-skip").hidden = isOver;
  $("room-go").ariaLabel = isOver ? null : "Start or stop";
  const sentence = step === "speech" ? write(document.createElement("span"), studio.sentences[0]) : "";
  announce([...remarks.map(({ message }) => message), STEPS[step][0], ""].join(" "), sentence);
  $("room-go").focus();
}

async function nameDevice() {
  const microphone = await openMicrophone();
  $("device").textContent = microphone.track.label;
  $("device-row").hidden = false;
  $("next-device").hidden = (await listMicrophones()).length < 2;
  return microphone;
}

async function listen(options, instruction, label) {
  const onstart = () => ([$("room-step").textContent, $("room-go").textContent] = [instruction, label]);
  const recording = await record({ ...options, onstart });
  if (recording.wasLost) throw new Error(LOST);
  return recording;
}

async function check() {
  setBusy(true);
  try {
    const microphone = await nameDevice();
    if (step === "silence") {
      $("room-step").textContent = "Stay quiet…";
      await sleep(SETTLE_SECONDS);
      silence = await listen({ seconds: SILENCE_SECONDS }, "Stay quiet…", "Listening");
      return goTo("speech");
    }
    speech = await listen({ text: studio.sentences[0].text }, "● Read this now.", "Stop");
    const silent = silence.blocks.reduce((sum, block) => sum + block.samples.length, 0);
    const body = toWav([...silence.blocks, ...speech.blocks], speech.rate);
    const remarks = await request("room", { body, query: { silent } });
    if (microphone.isProcessed) remarks.push({ good: false, message: PROCESSED });
    goTo(remarks.every(({ good }) => good) ? "good" : "poor", remarks);
  } catch (error) {
    goTo("silence");
    throw error;
  } finally {
    setBusy(false);
  }
}

function leave() {
  change({ checkedAt: Date.now() });
  show("booth");
}

const go = action(() => (["silence", "speech"].includes(step) ? check() : leave()));
$("room-go").onclick = (event) => (isRecording() ? stopRecording() : go(event));
$("room-again").onclick = action(() => goTo("silence"));
$("room-skip").onclick = action(leave);
$("room-play").onclick = action(() => play(new Blob([toWav(speech.blocks, speech.rate)], { type: "audio/wav" })));
$("next-device").onclick = action(async () => {
  const devices = await listMicrophones(), { deviceId } = (await openMicrophone()).track.getSettings();
  const place = devices.findIndex((device) => device.deviceId === deviceId);
  change({ device: devices[(place + 1) % devices.length].deviceId });
  await closeMicrophone();
  const { track } = await nameDevice();
  goTo("silence");
  announce(`Using ${track.label}.`);
});

views.room = () => goTo("silence");
