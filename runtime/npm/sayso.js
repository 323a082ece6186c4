// Sayso's C API, compiled to WebAssembly, for a browser or Node. sayso.d.ts documents it.
const CHUNK_SAMPLES = 4096;
const RATE = 0, PITCH = 1, VOLUME = 2; // sayso_control
const EVENT_BYTES = 88, EVENT_WORD = 0; // sayso_event

// Bundlers know this form, and copy the files.
export const wasmUrl = new URL("./sayso.wasm", import.meta.url);
export const voiceUrl = new URL("./default.voice", import.meta.url);

async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status} ${response.statusText}`);
  return response.arrayBuffer();
}

export async function open(voice = voiceUrl) {
  const isAddress = typeof voice === "string" || voice instanceof URL;
  return load(...(await Promise.all([download(wasmUrl), isAddress ? download(voice) : voice])));
}

export async function load(wasm, voiceBytes) {
  const c = (await WebAssembly.instantiate(wasm)).instance.exports;
  c._initialize();
  // Views are made afresh each time, because malloc may move the memory.
  const bytes = (at, size) => new Uint8Array(c.memory.buffer, at, size);
  const uint32 = (at) => new DataView(c.memory.buffer).getUint32(at, true);
  const decode = (data) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(data);

  const string = (at) => decode(bytes(at, bytes(at).indexOf(0)));

  function check(status, subject) {
    if (status >= 0) return status;
    throw new Error(`${subject}: ${string(c.sayso_status_text(status))}`);
  }

  function copyIn(data) {
    const at = c.malloc(data.length + 1);
    if (!at) throw new Error("not enough memory");
    bytes(at, data.length).set(data);
    return at;
  }

  const result = c.malloc(4), out = c.malloc(2 * CHUNK_SAMPLES);
  const voiceData = ArrayBuffer.isView(voiceBytes)
    ? new Uint8Array(voiceBytes.buffer, voiceBytes.byteOffset, voiceBytes.byteLength)
    : new Uint8Array(voiceBytes);
  check(c.sayso_voice_from_memory(copyIn(voiceData), voiceData.length, result), "the voice");
  const voice = uint32(result), sampleRate = c.sayso_voice_sample_rate(voice);

  function pull(synth) {
    const n = c.sayso_pull(synth, out, CHUNK_SAMPLES), error = n < 0 && c.sayso_last_ssml_error(synth);
    if (!error) return check(n, "the voice");
    const [message, line, column] = [0, 16, 20].map((field) => uint32(error + field)); // sayso_ssml_error
    throw new SyntaxError(`line ${line}, column ${column}: ${string(message)}`);
  }

  function* stream(text, { rate = 1, pitch = 1, volume = 1, ssml = false } = {}) {
    if (typeof text !== "string") throw new TypeError("the text must be a string");
    const utf8 = new TextEncoder().encode(text), textAt = copyIn(utf8);
    let synth = 0, byte = 0, index = 0;
    function toIndex(offset) { // from bytes of UTF-8 to a place in a JavaScript string
      const between = decode(utf8.subarray(Math.min(byte, offset), Math.max(byte, offset))).length;
      index += offset < byte ? -between : between;
      byte = offset;
      return index;
    }
    try {
      check(c.sayso_synth_new(voice, result), "the voice");
      synth = uint32(result);
      check(c.sayso_set(synth, RATE, rate), "rate");
      check(c.sayso_set(synth, PITCH, pitch), "pitch");
      check(c.sayso_set(synth, VOLUME, volume), "volume");
      check((ssml ? c.sayso_feed_ssml : c.sayso_feed)(synth, textAt, utf8.length), "the text");
      c.sayso_finish(synth);
      for (let n = 1; n > 0; ) {
        n = pull(synth);
        const words = [], events = c.sayso_events(synth, result);
        for (let i = 0, at = events; i < uint32(result); i++, at += EVENT_BYTES) {
          if (uint32(at) !== EVENT_WORD) continue;
          const [start, end, from, to] = [8, 16, 24, 32].map((field) => uint32(at + field));
          words.push({ start: start / sampleRate, end: end / sampleRate, from: toIndex(from), to: toIndex(to) });
        }
        const samples = new Int16Array(c.memory.buffer, out, n).slice();
        yield { samples, words, skipped: Number(c.sayso_skipped(synth)) };
      }
    } finally {
      c.sayso_synth_free(synth);
      c.free(textAt);
    }
  }

  function say(text, options) {
    const chunks = [...stream(text, options)];
    const samples = new Int16Array(chunks.reduce((n, chunk) => n + chunk.samples.length, 0));
    let n = 0;
    for (const chunk of chunks) {
      samples.set(chunk.samples, n);
      n += chunk.samples.length;
    }
    return { samples, words: chunks.flatMap((chunk) => chunk.words), skipped: chunks.at(-1).skipped };
  }

  return { sampleRate, language: string(c.sayso_voice_language_tag(voice)), stream, say };
}
