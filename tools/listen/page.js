// The listener's page. The server knows what is being played; this knows only the page's number.
// The listener's key is never in the address, which people copy and pass on.

import { KINDS, make, slotsOf } from "./kinds.js";

const SLOW_MS = 400; // a wait shorter than this needs no remark
const GIVE_UP_MS = 30000;
const $ = (id) => document.getElementById(id);
let test, kind, key, page, audio, slowTimer, isBusy = false;

// A browser may forbid storage. The tab's history holds the key too, so a reload still works.
const recall = (name) => { try { return localStorage.getItem(name); } catch { return null; } };
const remember = (name, value) => { try { localStorage.setItem(name, value); } catch {} };

function tell(text) {
  $("message").textContent = text;
  if (!text) return;
  $("message").nextElementSibling.scrollIntoView({ block: "nearest" });
  $("message").scrollIntoView({ block: "nearest" });
}

/** Says `text` if this is not called again soon. */
function waitFor(text) {
  clearTimeout(slowTimer);
  $("waiting").textContent = "";
  slowTimer = setTimeout(() => { $("waiting").textContent = text; }, SLOW_MS);
}

async function ask(path, body) {
  const headers = { "Content-Type": "application/json" };
  const post = body && { method: "POST", headers, body: JSON.stringify(body) };
  waitFor("Waiting for the server…");
  const response = await fetch(path, { ...post, signal: AbortSignal.timeout(GIVE_UP_MS) })
    .catch(() => { throw new Error("The server cannot be reached. Your earlier answers are safe; try again."); })
    .finally(() => waitFor(""));
  if (response.ok) return response.json();
  throw Object.assign(new Error(await response.text()), { status: response.status });
}

const progressOf = (someKey) => ask(`progress?key=${encodeURIComponent(someKey)}`);
const playButtons = () => [...document.querySelectorAll(".play")];

function show(id, focused) {
  for (const name of ["loading", "welcome", "page", "finished"]) $(name).hidden = name !== id;
  $(id).querySelector(".actions").before($("message")); // by the button that was just pressed
  focused?.focus();
}

/** What has been heard to its end, typed and chosen on this page, so that a reload loses none. */
function saveDraft() {
  const heard = playButtons().map((button) => button.matches(".heard"));
  remember(`draft ${key}`, JSON.stringify({ page, heard, fields: [...new FormData($("page"))] }));
}

function restoreDraft() {
  const draft = JSON.parse(recall(`draft ${key}`));
  if (draft?.page !== page) return;
  playButtons().forEach((button, slot) => button.classList.toggle("heard", draft.heard[slot]));
  for (const [name, value] of draft.fields) $("page").elements[name].value = value;
}

function stop() {
  if (audio) Object.assign(audio, { onerror: null, onwaiting: null }).pause();
  waitFor("");
  document.querySelector(".playing")?.classList.remove("playing");
}

function play(button, slot) {
  if (kind.playsOnce && button.matches(".heard, .playing")) return tell("It plays only once.");
  stop();
  tell("");
  const sound = (audio = new Audio(`sound?key=${encodeURIComponent(key)}&page=${page}&slot=${slot}`));
  button.classList.add("playing");
  sound.onwaiting = () => waitFor("Loading the recording…");
  sound.onplaying = () => waitFor("");
  sound.onended = () => {
    button.classList.replace("playing", "heard");
    tell("");
    saveDraft();
  };
  sound.onerror = () => {
    stop();
    tell("The recording could not be played. Try again, or reload the page.");
  };
  sound.play().catch(() => sound.onerror?.());
  $("typed")?.focus();
}

function recording(slot) {
  const label = test.sounds > 1 ? `Play ${slot + 1}` : "Play";
  const button = make("button", { type: "button", className: "play" }, label);
  button.onclick = () => play(button, slot);
  return make("div", { className: "recording" }, button, kind.beside?.(test, slot) ?? "");
}

function turnTo(progress) {
  stop();
  page = progress.page;
  if (page === progress.pages) return show("finished", $("thanks"));
  $("count").textContent = `${page + 1} of ${progress.pages}`;
  Object.assign($("progress"), { max: progress.pages, value: page });
  $("recordings").replaceChildren(...slotsOf(test).map(recording));
  $("choices").replaceChildren(kind.choices?.(test) ?? "");
  restoreDraft();
  show("page", playButtons()[0]);
}

async function enter(someKey) {
  key = someKey;
  remember("key", key);
  history.replaceState({ key }, "", location.pathname);
  turnTo(await progressOf(key));
}

async function submit() {
  if (document.querySelector(".play:not(.heard)")) {
    throw new Error(`Please hear ${test.sounds > 1 ? "each" : "the"} recording to its end first.`);
  }
  try {
    turnTo(await ask("answer", { key, page, answer: kind.answer($("page"), test) }));
  } catch (error) {
    if (error.status === 409) turnTo(await progressOf(key));
    throw error;
  }
}

/** Shows the button if the key is that of a listener who has not finished. */
async function offer(button, someKey) {
  const progress = someKey && await progressOf(someKey).catch(() => null);
  button.hidden = !progress || progress.page === progress.pages;
  button.onclick = attempt(() => enter(someKey));
  return !button.hidden;
}

async function welcome() {
  // The first release put the key in the address. Such a link may well be someone else's.
  const [own, linked] = [recall("key"), location.hash.slice(1)];
  history.replaceState(null, "");
  const canResume = await offer($("resume"), own);
  await offer($("claim"), linked !== own && linked);
  $("start").classList.toggle("main", !canResume);
  $("start").textContent = canResume ? "Start as a new listener" : "Start";
  show("welcome", $(canResume ? "resume" : "start"));
}

// One action at a time, so that a double click neither joins nor answers twice.
const attempt = (action) => async (event) => {
  event?.preventDefault();
  if (isBusy) return;
  isBusy = true;
  tell("");
  await action().catch((error) => tell(error.message));
  isBusy = false;
};

$("start").onclick = attempt(async () => enter((await ask("join", {})).key));
$("again").onclick = attempt(welcome);
$("page").onsubmit = attempt(submit);
$("page").oninput = () => {
  tell("");
  saveDraft();
};
onhashchange = () => location.reload();
show("loading");
attempt(async () => {
  test = await ask("test");
  kind = KINDS[test.kind];
  $("task").textContent = kind.task;
  $("question").textContent = kind.question;
  $("reminder").hidden = !test.beeps;
  for (const checks of document.querySelectorAll(".checks")) {
    checks.textContent = test.beeps
      ? `If you hear beeps, count them and ${kind.onBeeps}.`
      : "If one tells you what to answer, do as it says.";
  }
  if (!history.state?.key) return welcome();
  await enter(history.state.key).catch(async (error) => {
    await welcome();
    throw error;
  });
})();
