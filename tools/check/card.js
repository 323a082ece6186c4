// One suspect's place in the list. Users' text goes in as text, never as HTML.

const find = (selector, root = document) => root.querySelector(selector);
const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const seconds = (ms) => (ms / 1000).toFixed(2);

/** Only if it differs, or a screen reader would say it again and a selection would be lost. */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

function describe(node, { detector, label, reason }) {
  const subject = element("bdi", "", label || "Whole clip");
  if (label) subject.lang = data.language;
  node.append(element("span", "detector", detector), " ", subject, `: ${reason}`);
  return node;
}

function makeArticle(card) {
  const article = find("#card").content.firstElementChild.cloneNode(true);
  const put = (selector, text) => (find(selector, article).textContent = text);
  const span = `${seconds(card.start_ms)} to ${seconds(card.end_ms)} s`;
  const isCut = card.middles_ms.at(-1) > card.excerpt_ms[1];
  const remarks = [card.is_whole_clip && "the whole clip", isCut && "its start is shown"];
  put(".rank", `${card.rank}.`);
  put("h2", card.recording);
  put(".where", [span, ...remarks, card.is_corrected && "corrected"].filter(Boolean).join(" · "));
  put(".text", card.text);
  find(".text", article).lang = data.language;
  put(".audio-path", card.audio_path);
  put(".textgrid-path", card.textgrid_path);
  put(".offset", `There the suspect starts at ${seconds(card.start_ms - card.audio_start_ms)} s.`);
  const [cause, ...others] = card.findings;
  describe(find(".cause", article), cause);
  put(".reasons summary", count(others.length, "other finding"));
  find(".reasons details", article).hidden = !others.length;
  find(".reasons ul", article).append(...others.map((finding) => describe(element("li"), finding)));
  find(".play-suspect", article).hidden = card.is_whole_clip;
  return article;
}

function showState(article, state) {
  article.dataset.state = state;
  for (const button of article.querySelectorAll(".verdict")) {
    button.setAttribute("aria-pressed", button.value === state);
  }
}
