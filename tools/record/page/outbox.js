// A take stays in the browser's own storage from its first half second until Sayso has it on disk.

import { allPrompts, studio, update, write } from "./api.js";
import { $, button, count, currentView, download, make, show, trouble } from "./dom.js";
import { settings } from "./settings.js";

const RETRY_MS = 2000;
const HELD = "The take is safe in this browser, even if you close the page. It will be saved as soon as Sayso can.";
const NOT_HELD = "Keep this page open: the browser has no room for it either. It will be saved as soon as Sayso can.";

let database = null;

async function transact(mode, work) {
  database ??= new Promise((resolve, reject) => {
    const opening = indexedDB.open("sayso-studio");
    opening.onupgradeneeded = () => opening.result.createObjectStore("takes", { keyPath: "key" });
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  const transaction = (await database).transaction("takes", mode, { durability: "strict" });
  const asked = work(transaction.objectStore("takes"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(asked.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export const newTake = (text) => ({ key: Date.now(), folder: studio.id, path: studio.folder, text });

/** Whether the browser could store it. */
export const hold = (take) => transact("readwrite", (takes) => takes.put(take)).then(() => true, () => false);

const downloadTake = (take) =>
  download(new Blob([take.wav], { type: "audio/wav" }), `${take.text.slice(0, 100)}.wav`);

function explain(take, error, isHeld) {
  if (currentView().id !== "unsaved") show("unsaved");
  write($("unsaved-text"), allPrompts().find(({ text }) => text === take.text) ?? take);
  const lines = { "unsaved-why": error.message, "unsaved-where": isHeld ? HELD : NOT_HELD };
  for (const [id, line] of Object.entries(lines)) if ($(id).textContent !== line) $(id).textContent = line;
  $("download-take").onclick = () => downloadTake(take);
}

/** Returns the take's id once it is on disk, however long that takes. */
export async function deliver(take) {
  const holding = hold(take);
  const query = { text: take.text, folder: take.folder, ignore: settings.ignored.join() };
  for (;;) {
    try {
      const { take: id } = await update("take", { body: take.wav, query });
      await transact("readwrite", (takes) => takes.delete(take.key)).catch(() => {});
      $("unsaved-why").textContent = $("unsaved-where").textContent = "";
      return id;
    } catch (error) {
      const isHeld = await holding;
      if (error.status === 400 && isHeld) throw error; // asking again would not help
      explain(take, error, isHeld);
      await new Promise((resolve) => setTimeout(($("retry").onclick = resolve), RETRY_MS));
    }
  }
}

/** Saves what a reload or a crash left behind, and gives the text of the last. */
export async function recover() {
  const waiting = await transact("readonly", (takes) => takes.getAll()).catch(() => []);
  const saved = [];
  for (const take of waiting.filter(({ folder }) => folder === studio.id)) {
    await deliver(take).then(() => saved.push(take), (error) => trouble(error.message));
  }
  const left = waiting.filter((take) => !saved.includes(take));
  $("notice").replaceChildren();
  if (saved.length) {
    const news = make("span", {}, `Saved ${count(saved.length, "take")} from before the page was closed. `);
    $("notice").append(news);
    addEventListener("click", () => news.remove(), { once: true });
  }
  if (left.length) {
    $("notice").append(
      `This browser still holds ${count(left.length, "take")} for ${left[0].path}. Start Sayso with that folder, and nothing is lost. `,
      button("Download", () => left.forEach(downloadTake)),
    );
  }
  return saved.at(-1)?.text;
}
