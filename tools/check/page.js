// The list of suspects, its filters and its keys.

const MAX_NOTE_LETTERS = 200;
const data = JSON.parse(document.getElementById("data").textContent);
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
  if (article.dataset.state === decision) return;
  const { recording, start_ms, end_ms, findings: [cause] } = cardOf.get(article);
  const note = [...`${cause.label || "clip"}: ${cause.reason}`].slice(0, MAX_NOTE_LETTERS).join("");
  decisions.add({ recording, start_ms, end_ms, decision, note }, article);
}

function undo() {
  if (!decisions.canUndo) return;
  const article = decisions.undo();
  article.hidden = false;
  refresh();
  select(article, { move: true });
}

function addArticle(card) {
  const article = makeArticle(card);
  find(".play", article).onclick = () => hear(article);
  find(".play-suspect", article).onclick = () => hear(article, { alone: true });
  for (const button of article.querySelectorAll(".verdict")) {
    button.onclick = (event) => event.detail > 1 || decide(article, button.value);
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

const fold = (text) => text.normalize("NFC").toLowerCase();

function matches(article) {
  const card = cardOf.get(article);
  const [detector, wanted, sought] = ["#detector", "#state", "#search"].map((id) => find(id).value);
  const words = () => [card.recording, card.text, ...card.findings.map((finding) => finding.label)];
  return (
    (!detector || card.findings.some((finding) => finding.detector === detector)) &&
    (!wanted || wanted === article.dataset.state) &&
    (!sought || words().some((text) => fold(text).includes(fold(sought.trim()))))
  );
}

function savingMessage() {
  const { failure, nUnsaved, nWaiting, isRemembered, snapshot } = decisions;
  const { path, directory } = data.folder;
  if (data.served && !failure) return `Each decision is saved at once in ${path}`;
  const unsaved = `${count(nUnsaved, "decision")} not saved yet`;
  const risk = isRemembered ? "" : ", and this browser will not remember them";
  if (nUnsaved) return `${failure} ${unsaved}${risk}. Download them and move the file into ${directory}`;
  if (nWaiting) return `${failure} Downloaded. The decisions count once that file is in ${directory}`;
  const when = new Date(snapshot.read_ms).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return `${failure} Decisions as of ${when}. Download any new ones and move the file into ${directory}`;
}

/** Hides nothing, or a click or a key meant for one suspect could fall on another. */
function refresh() {
  const rowsOf = new Map();
  for (const row of decisions.rows) {
    if (!rowsOf.has(row.recording)) rowsOf.set(row.recording, []);
    rowsOf.get(row.recording).push(row);
  }
  const n = { keep: 0, drop: 0, undecided: 0 };
  let isFiltered = true;
  for (const [article, card] of cardOf) {
    const state = stateOf(card, rowsOf.get(card.recording));
    n[state]++;
    if (state !== article.dataset.state) showState(article, state);
    isFiltered &&= article.hidden !== matches(article);
  }
  const needsDownload = !data.served || Boolean(decisions.failure);
  setText(find("#tally"), `${n.keep} kept, ${n.drop} dropped, ${n.undecided} to go`);
  setText(find("#saving"), savingMessage());
  find("#saving").classList.toggle("urgent", needsDownload && decisions.nUnsaved > 0);
  Object.assign(find("#download"), { hidden: !needsDownload, disabled: !decisions.nWaiting });
  find("#undo").disabled = !decisions.canUndo;
  find("#refilter").disabled = isFiltered;
}

function filter() {
  for (const article of cardOf.keys()) article.hidden = !matches(article);
  const firstShown = find("article:not([hidden])");
  if (!current || current.hidden) select(firstShown);
  find("#nothing").hidden = Boolean(firstShown);
  refresh();
}

function neighbour(side) {
  let article = current;
  do article = article[`${side}ElementSibling`];
  while (article?.hidden);
  return article;
}

/** On a keyboard for another script, the letter that a Latin one has in that place. */
function keyOf({ key, code }) {
  const isOtherScript = /^[^\x00-\x7f]$/u.test(key) && code.startsWith("Key");
  return (isOtherScript ? code.slice(3) : key).toLowerCase();
}

function onKey(event) {
  const [key, { target }] = [keyOf(event), event];
  if (target.matches("input")) return key === "enter" && current?.focus();
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  if (key === (hasModifier ? "z" : "u") && !event.shiftKey) {
    event.preventDefault();
    return event.repeat || undo();
  }
  // A menu keeps its arrows and Space. A letter would pick one of its options, so letters are ours.
  if (hasModifier || (target.matches("select") && !/^[a-z]$/.test(key))) return;
  if (key === " " && target.matches("button, summary")) return;
  if (!["k", "d", "s", " ", "arrowdown", "arrowup"].includes(key)) return;
  event.preventDefault();
  if (!current || current.hidden) return;
  if (key === "k" || key === "d") {
    if (event.repeat) return; // a held key would decide what was never heard
    decide(current, key === "k" ? "keep" : "drop");
    select(neighbour("next"), { move: true });
  } else if (key === " " || key === "s") hear(current, { alone: key === "s" });
  else select(neighbour(key === "arrowdown" ? "next" : "previous"), { move: true });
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
  for (const problem of data.problems) find("#problems ul").append(Object.assign(element("li", "", problem), { dir: "auto" }));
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
const decisions = new Decisions(data.folder, data.served, refresh);
showSummary();
data.cards.forEach(addArticle);
refresh();
filter();
find("#search").oninput = find("#refilter").onclick = filter;
for (const menu of document.querySelectorAll("select")) {
  let isByPointer = false;
  menu.onpointerdown = () => (isByPointer = true);
  menu.onblur = () => (isByPointer = false);
  menu.onchange = () => {
    filter();
    if (isByPointer) current?.focus({ preventScroll: true }); // so that the arrows move in the list
  };
}
find("#undo").onclick = undo;
find("#download").onclick = () => decisions.download();
addEventListener("keydown", onKey);
