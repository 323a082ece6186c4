// The package's entry in Node, whose fetch reads no files.
import { readFile } from "node:fs/promises";
import { load, voiceUrl, wasmUrl } from "./sayso.js";

export { load, voiceUrl, wasmUrl };

export async function open(voice = voiceUrl) {
  const isPath = typeof voice === "string" || voice instanceof URL;
  return load(await readFile(wasmUrl), isPath ? await readFile(voice) : voice);
}
