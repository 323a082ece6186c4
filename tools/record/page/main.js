// Starts the studio, in one tab at a time.

import { studio, update } from "./api.js";
import { forgetPlace } from "./booth.js";
import { $, action, announce, currentView, isBusy, setBusy, show, sleep, trouble } from "./dom.js";
import { closeMicrophone } from "./microphone.js";
import { recover } from "./outbox.js";
import "./phrases.js";
import { stopRecording } from "./recorder.js";
import "./room.js";
import { change, settings } from "./settings.js";
import "./switch.js";
import { follow } from "./voice.js";

const SITTING_MS = 2 * 3600 * 1000; // after so long, the room is checked again
const RELOAD_MS = 700; // for the page before a reload to let go

const tabs = new BroadcastChannel("sayso-studio");

async function start() {
  const load = () => update("state").then(() => trouble("") ?? true, (error) => trouble(error.message));
  while (!(await load())) await sleep(2);
  $("folder").textContent = studio.folder;
  setBusy(true);
  const recovered = await recover();
  setBusy(false);
  follow();
  if (recovered) show("booth", recovered);
  else if (!settings.checkedAt) show("welcome");
  else show(Date.now() - settings.checkedAt < SITTING_MS ? "booth" : "room");
  if ($("notice").textContent) announce($("notice").textContent, ...$("spoken").childNodes);
}

async function letGo() {
  for (; isBusy(); await sleep(0.05)) stopRecording({ atOnce: true });
  forgetPlace();
  await closeMicrophone();
  show("elsewhere");
}

async function takeTurns() {
  const waiting = setTimeout(() => show("elsewhere"), RELOAD_MS);
  for (;;) {
    await navigator.locks.request("sayso-studio", async () => {
      clearTimeout(waiting);
      const wanted = new Promise((resolve) => (tabs.onmessage = resolve));
      await start();
      await wanted;
      await letGo();
    });
  }
}

$("use-here").onclick = () => {
  tabs.postMessage("let go");
  $("use-here").textContent = "Waiting for the other tab…";
  setTimeout(() => ($("use-here").textContent = "Use this tab instead"), 5000);
};
$("begin").onclick = action(() => show("room"));
$("begin-switch").onclick = action(() => {
  change({ scanning: true, pause: 2.5 });
  show("room");
});
for (const place of $("places").children) {
  place.onclick = action(() => {
    forgetPlace({ onlyOfPhrase: true });
    show(place.dataset.view);
  });
}
// A key that is held down presses once.
addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());
addEventListener("beforeunload", (event) => isBusy() && currentView().id !== "room" && event.preventDefault());

if (isSecureContext) takeTurns();
else trouble("A browser lets a page use the microphone only at 127.0.0.1 or localhost. Open it there.");
