// The list of suspects, its filters and its keys. Users' text goes in as text, never as HTML.

const MAX_NOTE_LETTERS = 200;
const data = JSON.parse(document.getElementById("data").textContent);
const find = (selector, root = document) => root.querySelector(selector);
const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const seconds = (ms) => (ms / 1000).toFixed(2);
const cardOf = new Map(); // by article, worst first
let current;

function select(article, { move = false } = {}) {
  if (!article) return;
  current?.classList.remove("current");
  current = article;
  article.classList.add("current");
  if (!move) return;
  article.focus({ preventScroll: true });
  article.scrollIntoView({ block: "nearest" });
  hear(article);
}

function hear(article, { alone = false } = {}) {
  const card = cardOf.get(article);
  play(find("figure", article), card, ...(alone ? [card.start_ms, card.end_ms] : card.excerpt_ms));
}

function decide(article, decision) {
  const { recording, start_ms, end_ms, findings } = cardOf.get(article);
  const note = `${findings[0].label || "clip"}: ${findings[0].reason}`.slice(0, MAX_NOTE_LETTERS);
  // What was written beside an earlier decision on this span outlasts a change of mind.
  const row = { recording, start_ms, end_ms, decision };
  const earlier = decisions.rows.findLast((old) => covers(row, old) && covers(old, row));
  decisions.add({ ...row, note: earlier?.note ?? note });
}

function addArticle(card) {
  const article = find("#card").content.firstElementChild.cloneNode(true);
  const put = (selector, text) => (find(selector, article).textContent = text);
  const span = `${seconds(card.start_ms)} to ${seconds(card.end_ms)} s`;
  const isCut = card.middles_ms.at(-1) > card.excerpt_ms[1];
  put(".rank", `${card.rank}.`);
  put("h2", card.recording);
  const remarks = [card.is_whole_clip && "the whole clip", isCut && "its start is shown"];
  put(".where", [span, ...remarks, card.is_mended && "mended"].filter(Boolean).join(" · "));
  put(".text", card.text);
  put(".audio-path", card.audio_path);
  put(".textgrid-path", card.textgrid_path);
  put(".offset", `There the suspect starts at ${seconds(card.start_ms - card.audio_start_ms)} s.`);
  for (const { detector, label, reason } of card.findings) {
    const item = find(".reasons", article).appendChild(element("li"));
    item.append(element("span", "detector", detector), " ");
    item.append(element("b", "", `${label || "Whole clip"}:`), ` ${reason}`);
  }
  find(".play", article).onclick = () => hear(article);
  find(".play-suspect", article).onclick = () => hear(article, { alone: true });
  find(".play-suspect", article).hidden = card.is_whole_clip;
  for (const button of article.querySelectorAll(".verdict")) {
    button.onclick = () => decide(article, button.value);
  }
  article.addEventListener("focusin", () => select(article));
  // After a click, Space should play, and not press the same button again.
  article.onclick = (event) => event.detail && article.focus({ preventScroll: true });
  cardOf.set(article, card);
  find("main").append(article);
  nearView.observe(article);
}

/** "keep" or "drop" if that is the last word on each of its phones. */
function stateOf(card, rows = []) {
  const [first, ...others] = card.middles_ms.map(
    (ms) => rows.findLast((row) => row.start_ms <= ms && ms <= row.end_ms)?.decision,
  );
  return first && others.every((other) => other === first) ? first : "undecided";
}

function matches(card, state) {
  const [detector, wanted, sought] = ["#detector", "#state", "#search"].map((id) => find(id).value);
  const words = [card.recording, card.text, ...card.findings.map((finding) => finding.label)];
  return (
    (!detector || card.findings.some((finding) => finding.detector === detector)) &&
    (!wanted || wanted === state) &&
    words.join("\n").toLowerCase().includes(sought.trim().toLowerCase())
  );
}

function savingMessage() {
  const { failure, nUnsaved, nWaiting, isRemembered } = decisions;
  const path = data.file.path;
  if (data.served && !failure) return nWaiting ? "Saving…" : `Each decision is saved in ${path}`;
  const unsaved = `${count(nUnsaved, "decision")} not saved yet`;
  const risk = isRemembered ? "" : ", and this browser will not remember them";
  if (nUnsaved) return `${failure} ${unsaved}${risk}. Download the file and move it to ${path}`;
  if (nWaiting) return `${failure} Now move the downloaded file to ${path}, replacing any old one.`;
  return `When you have decided, download the decisions and move the file to ${path}`;
}

function refresh() {
  const rowsOf = new Map();
  for (const row of decisions.rows) {
    if (!rowsOf.has(row.recording)) rowsOf.set(row.recording, []);
    rowsOf.get(row.recording).push(row);
  }
  const n = { keep: 0, drop: 0, undecided: 0 };
  for (const [article, card] of cardOf) {
    const state = (article.dataset.state = stateOf(card, rowsOf.get(card.recording)));
    n[state]++;
    article.hidden = !matches(card, state);
    for (const button of article.querySelectorAll(".verdict")) {
      button.setAttribute("aria-pressed", button.value === state);
    }
  }
  const firstShown = find("article:not([hidden])");
  if (!current || current.hidden) select((current && neighbour("next")) ?? firstShown);
  const needsDownload = !data.served || Boolean(decisions.failure);
  find("#nothing").hidden = Boolean(firstShown);
  find("#tally").textContent = `${n.keep} kept, ${n.drop} dropped, ${n.undecided} to go`;
  find("#download").hidden = !needsDownload;
  find("#saving").textContent = savingMessage();
  find("#saving").classList.toggle("urgent", needsDownload && decisions.nUnsaved > 0);
}

function neighbour(side) {
  let article = current;
  do article = article[`${side}ElementSibling`];
  while (article?.hidden);
  return article;
}

function onKey(event) {
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey || event.altKey || !current || current.hidden) return;
  if (event.target.closest(key === " " ? "input, select, button, summary" : "input, select")) return;
  const next = neighbour("next");
  if (key === "k" || key === "d") {
    if (event.repeat) return; // a held key would decide what was never heard
    decide(current, key === "k" ? "keep" : "drop");
    select(next, { move: true });
  } else if (key === "arrowdown") select(next, { move: true });
  else if (key === "arrowup") select(neighbour("previous"), { move: true });
  else if (key === " " || key === "s") hear(current, { alone: key === "s" });
  else return;
  event.preventDefault();
}

function showSummary() {
  document.title = find("h1").textContent = `Suspects in ${data.corpus_name}`;
  const byDetector = Object.entries(data.n_by_detector);
  const counts = byDetector.map(([name, n]) => `${name} ${n.toLocaleString("en")}`).join(", ");
  find("#summary").textContent =
    `${count(data.n_suspects, "suspect")} in ${count(data.n_clips, "clip")}` +
    (counts ? ` (${counts}).` : ".") +
    (data.cards.length < data.n_suspects
      ? ` The worst ${data.cards.length} are here; run sayso check again, when these are saved, for the next.`
      : "");
  for (const [name] of byDetector) {
    const n = data.cards.filter((card) => card.findings.some((f) => f.detector === name)).length;
    find("#detector").add(new Option(`${name} (${n})`, name));
  }
  find("#problems").hidden = !data.problems.length;
  find("#problems summary").textContent = `${count(data.problems.length, "clip")} could not be used`;
  for (const problem of data.problems) find("#problems ul").append(element("li", "", problem));
}

// Only the figures near the screen exist, so memory does not grow with the list.
const nearView = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      const figure = find("figure", target);
      if (!isIntersecting) figure.replaceChildren();
      else {
        drawFigure(figure, cardOf.get(target)).catch((error) => {
          figure.textContent = `This browser cannot show the excerpt: ${error.message}`;
        });
      }
    }
  },
  { rootMargin: "500px" },
);
const decisions = new Decisions(data.file, data.served, refresh);
showSummary();
data.cards.forEach(addArticle);
refresh();
for (const id of ["#detector", "#state", "#search"]) find(id).oninput = refresh;
for (const id of ["#detector", "#state"]) find(id).onchange = refresh;
find("#download").onclick = () => decisions.download();
addEventListener("keydown", onKey);
