// Requests to Sayso, and the latest that it has said of the folder.

import { make } from "./dom.js";

const PATIENCE_MS = 60_000;
const GONE = "Sayso is not running. Start “sayso record” again with the same folder.";

export const studio = {};

export async function request(path, { body, query = {} } = {}) {
  const isSound = body instanceof ArrayBuffer;
  const post = body && {
    method: "POST",
    headers: { "Content-Type": isSound ? "audio/wav" : "application/json" },
    body: isSound ? body : JSON.stringify(body),
  };
  const address = `${path}?${new URLSearchParams({ folder: studio.id ?? "", ...query })}`;
  let response, content;
  try {
    response = await fetch(address, { ...post, signal: AbortSignal.timeout(PATIENCE_MS) });
    content = await response.blob();
  } catch {
    throw new Error(GONE);
  }
  if (!response.ok) throw Object.assign(new Error(await content.text()), { status: response.status });
  return content.type.startsWith("application/json") ? JSON.parse(await content.text()) : content;
}

/** For a request that is answered with the state of the folder. */
export async function update(path, options) {
  const state = await request(path, options);
  Object.assign(studio, state);
  return state;
}

export const allPrompts = () => [...studio.phrases, ...studio.sentences];

/** Puts a prompt's words in an element, with any spans of its characters marked. */
export function write(element, prompt, spans = []) {
  const characters = [...prompt.text]; // as Python counts them
  let done = 0;
  element.replaceChildren();
  for (const [start, end] of spans.toSorted(([a], [b]) => a - b)) {
    if (start < done) continue; // the words of a number share its characters
    element.append(characters.slice(done, start).join(""), make("mark", {}, characters.slice(start, end).join("")));
    done = end;
  }
  element.append(characters.slice(done).join(""));
  element.classList.toggle("long", characters.length > 110);
  return Object.assign(element, { lang: studio.language, dir: prompt.rtl ? "rtl" : "ltr" });
}
