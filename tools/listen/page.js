// The listener's page. The server knows what is being played; this knows only the page's number.

const $ = (id) => document.getElementById(id);
const tell = (text) => { $("message").textContent = text; };
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

// A browser may forbid storage. The key is in the address too, so the test still works.
const recall = (name) => { try { return localStorage.getItem(name); } catch { return null; } };
const remember = (name, value) => { try { localStorage.setItem(name, value); } catch {} };

async function ask(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" } };
  const response = await fetch(path, body && { ...post, body: JSON.stringify(body) }).catch(() => {
    throw new Error("The server cannot be reached. Your earlier answers are safe; try again.");
  });
  if (response.ok) return response.json();
  throw Object.assign(new Error(await response.text()), { status: response.status });
}

function radios(name, title, options) {
  const labels = options.map(([value, text]) =>
    make("label", {}, make("input", { type: "radio", name, value }), text));
  return make("fieldset", { ariaLabel: title }, ...labels);
}

function picked(name) {
  const { value } = $("page").elements[name];
  if (value === "") throw new Error("Please choose an answer.");
  return Number(value);
}

const slots = () => [...Array(test.sounds).keys()];
const KINDS = {
  mos: {
    task: "You will hear short recordings of speech, and rate how natural each one sounds.",
    question: "How natural does this sound?",
    choices: () => radios("answer", "Rating",
      ["Bad", "Poor", "Fair", "Good", "Excellent"].map((word, i) => [i + 1, `${i + 1} ${word}`])),
    answer: () => picked("answer"),
  },
  ab: {
    task: "You will hear pairs of recordings, and choose the one that sounds more natural.",
    question: "Which sounds more natural?",
    choices: () => radios("answer", "Preference",
      [[1, "Recording 1"], [2, "Recording 2"], [0, "No preference"]]),
    answer: () => picked("answer"),
  },
  rank: {
    task: "You will hear groups of recordings, and put each group in order of how natural they sound.",
    question: "Give each a place. Place 1 is the most natural.",
    beside: (slot) => radios(`place${slot}`, `Place of recording ${slot + 1}`,
      slots().map((i) => [i + 1, `${i + 1}`])),
    answer() {
      const places = slots().map((slot) => picked(`place${slot}`));
      if (new Set(places).size < places.length) throw new Error("Please use each place once.");
      return places;
    },
  },
  typing: {
    task: "You will hear sentences, each only once, and type what you heard. Most make no sense.",
    question: "Type what you hear. It plays only once.",
    playsOnce: true,
    choices: () => make("input", {
      type: "text", id: "typed", ariaLabel: "What you heard", maxLength: test.characters,
      spellcheck: false, autocapitalize: "off", placeholder: "As many words as you caught",
    }),
    answer() {
      // A stray second Enter must not pass for having understood nothing.
      if (!$("typed").value.trim()) throw new Error("If you caught no word, type a question mark.");
      return $("typed").value;
    },
  },
};

let test, kind, key, page, audio, isBusy = false;
const progressOf = (someKey) => ask(`progress?key=${encodeURIComponent(someKey)}`);

function show(id, focused) {
  for (const name of ["welcome", "page", "finished"]) $(name).hidden = name !== id;
  focused.focus();
}

function stop() {
  audio?.pause();
  document.querySelector(".playing")?.classList.remove("playing");
}

function play(button, slot) {
  if (kind.playsOnce && button.matches(".heard, .playing")) return tell("It plays only once.");
  stop();
  tell("");
  audio = new Audio(`sound?key=${encodeURIComponent(key)}&page=${page}&slot=${slot}`);
  button.classList.add("playing");
  audio.onended = () => button.classList.replace("playing", "heard");
  audio.onplaying = () => remember("played", `${key} ${page}`);
  audio.onerror = () => {
    stop();
    tell("The recording could not be played. Try again, or reload the page.");
  };
  audio.play().catch((error) => error.name === "AbortError" || audio.onerror());
  $("typed")?.focus();
}

function recording(slot) {
  const label = test.sounds > 1 ? `Recording ${slot + 1}` : "Play";
  const button = make("button", { type: "button", className: "play" }, label);
  button.onclick = () => play(button, slot);
  button.classList.toggle("heard", !!kind.playsOnce && recall("played") === `${key} ${page}`);
  return make("div", { className: "recording" }, button, kind.beside?.(slot) ?? "");
}

function turnTo(progress) {
  stop();
  page = progress.page;
  if (page === progress.pages) return show("finished", $("thanks"));
  $("count").textContent = `${page + 1} of ${progress.pages}`;
  Object.assign($("progress"), { max: progress.pages, value: page });
  $("recordings").replaceChildren(...slots().map(recording));
  $("choices").replaceChildren(kind.choices?.() ?? "");
  show("page", document.querySelector(".play"));
}

async function enter(someKey) {
  const progress = await progressOf(someKey);
  key = someKey;
  remember("key", key);
  history.replaceState(null, "", `#${key}`);
  turnTo(progress);
}

async function submit() {
  if (document.querySelector(".play:not(.heard)")) {
    throw new Error(`Please hear ${test.sounds > 1 ? "each" : "the"} recording to its end first.`);
  }
  try {
    turnTo(await ask("answer", { key, page, answer: kind.answer() }));
  } catch (error) {
    if (error.status === 409) turnTo(await progressOf(key));
    throw error;
  }
}

async function welcome() {
  const earlier = recall("key");
  const progress = earlier && await progressOf(earlier).catch(() => null);
  const canResume = !!progress && progress.page < progress.pages;
  $("resume").hidden = !canResume;
  $("resume").onclick = attempt(() => enter(earlier));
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
$("page").onsubmit = attempt(submit);
onhashchange = () => location.reload();
attempt(async () => {
  test = await ask("test");
  kind = KINDS[test.kind];
  $("task").textContent = kind.task;
  $("question").textContent = kind.question;
  if (!location.hash) return welcome();
  await enter(location.hash.slice(1)).catch(async (error) => {
    await welcome();
    throw error;
  });
})();
