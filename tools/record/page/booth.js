// One prompt at a time. The page moves on only when a take is on disk, and good or kept.

import { allPrompts, request, studio, update, write } from "./api.js";
import { $, action, announce, button, count, currentView, group, make, remark } from "./dom.js";
import { setBusy, show, trouble, views } from "./dom.js";
import { openMicrophone } from "./microphone.js";
import { deliver, hold, newTake } from "./outbox.js";
import { play } from "./player.js";
import { isRecording, LOST, record, stopRecording, toWav } from "./recorder.js";
import { canIgnore, change, settings } from "./settings.js";

const LATE_PRESS_MS = 700; // a press so soon after a take was meant to stop it
const HANDS_FREE_MS = 2000;
const KEYS = { r: "record", k: "keep", h: "hear", p: "play", a: "again", b: "back", s: "skip" };
const UNCHECKED = { message: "Sayso stopped before it had checked this take. Play it, and keep it if it is good." };

let text = null; // of the prompt in hand
let lastText = null; // of the take just made
let doubted = null; // the id of a take that waits for the person's word
let stoppedAt = -Infinity;
let nextStart = null;

const find = (words) => allPrompts().find((prompt) => prompt.text === words);
const list = () => (studio.phrases.some((prompt) => prompt.text === text) ? studio.phrases : studio.sentences);
const place = () => list().findIndex((prompt) => prompt.text === text);
const doubtedTake = () => find(text).takes.find(({ id }) => id === doubted);
const problems = () => (doubtedTake() ? (doubtedTake().problems ?? [UNCHECKED]) : []);
const hasSound = (prompt) => Boolean(prompt?.recorded || prompt?.takes.length);
const replayable = () => [find(text), find(lastText)].find(hasSound);

export const isInDoubt = ({ recorded, takes }) => !recorded && takes.length > 0 && takes.at(-1).problems?.length !== 0;

function setStatus(message, className = "") {
  Object.assign($("status"), { textContent: message, className });
}

function showGoal() {
  const { recorded, goals } = studio.coverage, goal = goals.find(({ sentences }) => sentences > recorded);
  $("goal").textContent = goal ? `${goal.sentences - recorded} more for ${goal.name}` : "All are recorded";
  Object.assign($("to-goal"), { max: goal?.sentences ?? recorded, value: recorded });
}

function takeRow(take, i) {
  const name = `Take ${i + 1}`;
  return group("li", name,
    make("span", {}, name + (take.used ? ", in your voice" : "")),
    button("Play", () => playTake(text, take.id), `Play ${name}`),
    take.used
      ? button("Leave it out", () => choose(null), `Leave it out: ${name}`)
      : button("Use this one", () => choose(take.id), `Use this one: ${name}`));
}

function render(news = "") {
  const prompt = find(text), found = problems(), isOwn = hasSound(prompt);
  $("place").textContent = `${list() === studio.phrases ? "Phrase" : "Sentence"} ${place() + 1} of ${list().length}`;
  showGoal();
  write($("prompt"), prompt, found.flatMap(({ spans }) => spans ?? []));
  const state = found.length ? "Saved, but not used yet." : prompt.recorded ? "This one is recorded." : "";
  setStatus(`${news} ${state}`.trim(), found.length ? "" : "good");
  $("problems").replaceChildren(...found.map(({ message }) => remark("bad", message)));
  $("record").textContent = isOwn ? "Record again" : "Record";
  $("keep").hidden = !found.length;
  $("keep-always").hidden = !found.some(({ kind }) => canIgnore(kind));
  $("hear").hidden = !studio.english && !studio.built;
  $("play").textContent = isOwn || !replayable() ? "Play" : "Play last";
  $("again").textContent = isOwn || !replayable() ? "Again" : "Last again";
  $("play").ariaDisabled = $("again").ariaDisabled = String(!replayable());
  $("back").ariaDisabled = String(place() === 0);
  $("skip").textContent = prompt.recorded ? "Next" : "Skip";
  $("takes").replaceChildren(...(prompt.takes.length === 1 && found.length ? [] : prompt.takes.map(takeRow)));
  const said = [$("status").textContent, ...found.map(({ message }) => message), `${$("place").textContent}: `];
  announce(said.join(" "), write(make("span"), prompt));
}

function goTo(words, news) {
  const prompt = find((text = words));
  doubted = isInDoubt(prompt) ? prompt.takes.at(-1).id : null;
  render(news);
}

/** To the next that is not recorded, even one that was skipped. Whether there is one. */
function moveOn(news) {
  const others = [...list().slice(place() + 1), ...list().slice(0, place())];
  const next = others.find(({ recorded }) => !recorded);
  if (next) goTo(next.text, news);
  else {
    doubted = null;
    show(list() === studio.phrases ? "phrases" : "voice");
    text = null;
  }
  return Boolean(next);
}

function accept(nBefore) {
  const { recorded, goals } = studio.coverage;
  const goal = recorded > nBefore && goals.find(({ sentences }) => sentences === recorded);
  const news = goal ? `Saved. ${count(recorded, "sentence")} are enough for ${goal.name}: hear it in My voice.` : "Saved.";
  if (!moveOn(news)) return;
  $("record").focus();
  if (settings.handsFree && !goal) {
    setStatus("Saved. The next starts in a moment: press anything to rest.", "good");
    nextStart = setTimeout(action(() => {
      nextStart = null;
      return makeTake();
    }), HANDS_FREE_MS);
  }
}

async function makeTake() {
  const take = newTake(text), nBefore = studio.coverage.recorded;
  $("record").focus();
  $("spoken").replaceChildren();
  const onstart = () => {
    $("problems").replaceChildren();
    $("keep").hidden = $("keep-always").hidden = true;
    write($("prompt"), find(text));
    setStatus("● Recording. Read it now.");
    $("record").textContent = "Stop";
  };
  let recording, id;
  try {
    recording = await record({ text, onstart, ondraft: (wav) => hold({ ...take, wav }) });
    stoppedAt = performance.now();
    setStatus("Saving…");
    $("record").textContent = "Saving";
    if (recording.blocks.length) id = await deliver({ ...take, wav: toWav(recording.blocks, recording.rate) });
  } finally {
    setBusy(false);
    if (currentView().id !== "booth") show("booth");
    else if (!id) render();
  }
  if (recording.wasLost) trouble(LOST);
  if (!id) return;
  [lastText, doubted] = [text, id];
  if (doubtedTake().problems.length) render();
  else accept(nBefore);
}

async function choose(take) {
  await update("choose", { body: { text, take } });
  doubted = null;
  render(take ? "Your voice now uses that take." : "Left out of your voice. The take itself is kept.");
  $("record").focus();
}

async function keep() {
  const nBefore = studio.coverage.recorded;
  await update("choose", { body: { text, take: doubted } });
  accept(nBefore);
}

export async function playTake(words, take = "") {
  await play(await request("sound", { query: { text: words, take } }));
}

// Any press holds back a start that was to come by itself, and does nothing else on the main button.
for (const type of ["keydown", "pointerdown"]) {
  addEventListener(type, () => {
    if (nextStart === null) return;
    clearTimeout(nextStart);
    nextStart = null;
    stoppedAt = performance.now();
    setStatus("Resting. Press Record when you are ready.");
  }, true);
}

const start = action(() => performance.now() - stoppedAt > LATE_PRESS_MS && makeTake());
$("record").onclick = (event) => (isRecording() ? stopRecording() : start(event));
$("keep").onclick = action(keep);
$("keep-always").onclick = action(() => {
  change({ ignored: [...new Set([...settings.ignored, ...problems().map(({ kind }) => kind).filter(canIgnore)])] });
  return keep();
});
$("hear").onclick = action(async () => play(await request("say", { body: { text, own: !studio.english } })));
$("play").onclick = action(() => {
  const prompt = replayable();
  return playTake(prompt.text, doubtedTake()?.id ?? (prompt.recorded ? "" : prompt.takes.at(-1).id));
});
$("again").onclick = action(() => {
  if (replayable().text !== text) goTo(replayable().text);
  return makeTake();
});
$("back").onclick = action(() => goTo(list()[place() - 1].text));
$("skip").onclick = action(() => {
  const next = list()[place() + 1];
  return next ? goTo(next.text) : moveOn();
});
// After a click, or a sound, Space is next wanted for recording.
$("tools").addEventListener("click", (event) => {
  if (event.detail || (settings.scanning && ["hear", "play"].includes(event.target.id))) $("record").focus();
});

addEventListener("keydown", (event) => {
  if (currentView().id !== "booth" || event.ctrlKey || event.metaKey || event.altKey) return;
  // In another alphabet, the key in the same place serves.
  const letter = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
  const isLooseSpace = event.key === " " && !event.target.matches("button");
  const control = $(isLooseSpace ? "record" : KEYS[letter]);
  if (!control || control.hidden) return;
  event.preventDefault();
  if (!event.repeat) control.click();
});

/** `words` is the prompt to go to. Otherwise it is the one in hand, or the next to record. */
views.booth = (words) => {
  const lastDone = studio.sentences.findLastIndex(({ recorded }) => recorded);
  const toDo = [...studio.sentences.slice(lastDone + 1), ...studio.sentences].find(({ recorded }) => !recorded);
  goTo((find(words) ?? find(text) ?? toDo ?? studio.sentences[0]).text);
  openMicrophone().catch((error) => trouble(error.message));
};

/** The next visit starts at the next sentence to record. */
export function forgetPlace({ onlyOfPhrase = false } = {}) {
  clearTimeout(nextStart);
  nextStart = null;
  if (!onlyOfPhrase || list() === studio.phrases) text = null;
}
