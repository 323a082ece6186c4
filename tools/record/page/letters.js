// Typing with one switch: rows of the script's own letters, the commonest first.

import { studio } from "./api.js";
import { $, announce, button, group } from "./dom.js";

const ROW_LENGTH = 7, MAX_LETTERS = 300;
const LATIN = "abcdefghijklmnopqrstuvwxyz"; // a short script may lack some

function alphabet() {
  const counts = new Map();
  const text = studio.sentences.map((prompt) => prompt.text).join("").toLowerCase() + (studio.english ? LATIN : "");
  for (const letter of text.match(/[\p{L}\p{M}]/gu) ?? []) counts.set(letter, (counts.get(letter) ?? 0) + 1);
  const letters = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a)).slice(0, MAX_LETTERS);
  return [...letters, ...new Set(text.match(/\p{P}/gu)), ..."1234567890"];
}

export function openLetters(input) {
  const set = (text) => {
    input.value = $("typed").textContent = text;
    announce(text);
  };
  const row = (...keys) =>
    Object.assign(group("div", keys.map((key) => key.textContent).join(" "), ...keys), { className: "row", role: "group" });
  const done = () => {
    $("letters").close();
    input.form.querySelector("button").focus();
  };
  const keys = alphabet().map((letter) => button(letter, () => set(input.value + letter)));
  const rows = [];
  while (keys.length) rows.push(row(...keys.splice(0, ROW_LENGTH)));
  $("letter-rows").replaceChildren(
    row(
      button("Space", () => set(`${input.value} `)),
      button("Delete", () => set([...input.value].slice(0, -1).join(""))),
      button("Done", done),
      button("Clear", () => set("")),
    ),
    ...rows,
  );
  $("typed").textContent = input.value;
  $("letters").showModal();
}
