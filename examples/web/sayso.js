// Sayso's C API, compiled to WebAssembly, for a browser or Node.
const CHUNK_SAMPLES = 4096;
const RATE = 0, PITCH = 1; // sayso_control
const EVENT_BYTES = 88, EVENT_WORD = 0; // sayso_event

/** Takes the bytes of sayso.wasm and of a voice. */
export async function load(wasm, voiceBytes) {
  const c = (await WebAssembly.instantiate(wasm)).instance.exports;
  c._initialize();
  // Views are made afresh each time, because malloc may move the memory.
  const bytes = (at, size) => new Uint8Array(c.memory.buffer, at, size);
  const uint32 = (at) => new DataView(c.memory.buffer).getUint32(at, true);
  const decode = (data) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(data);

  function check(status) {
    if (status >= 0) return status;
    const message = bytes(c.sayso_status_text(status));
    throw new Error(decode(message.subarray(0, message.indexOf(0))));
  }

  function copyIn(data) {
    const at = c.malloc(data.length + 1);
    if (!at) throw new Error("not enough memory");
    bytes(at, data.length).set(data);
    return at;
  }

  const result = c.malloc(4), out = c.malloc(2 * CHUNK_SAMPLES);
  const voiceData = new Uint8Array(voiceBytes);
  check(c.sayso_voice_from_memory(copyIn(voiceData), voiceData.length, result));
  const voice = uint32(result), sampleRate = c.sayso_voice_sample_rate(voice);

  /** Yields {samples, words, skipped}. A word has `start` and `end` in seconds, and is
   * text.slice(from, to). `skipped` counts the characters so far that could not be read. */
  function* stream(text, { rate = 1, pitch = 1 } = {}) {
    const utf8 = new TextEncoder().encode(text), textAt = copyIn(utf8);
    let synth = 0, byte = 0, index = 0;
    function toIndex(offset) { // from bytes of UTF-8 to a place in a JavaScript string
      const between = decode(utf8.subarray(Math.min(byte, offset), Math.max(byte, offset))).length;
      index += offset < byte ? -between : between;
      byte = offset;
      return index;
    }
    try {
      check(c.sayso_synth_new(voice, result));
      synth = uint32(result);
      check(c.sayso_set(synth, RATE, rate));
      check(c.sayso_set(synth, PITCH, pitch));
      check(c.sayso_feed(synth, textAt, utf8.length));
      c.sayso_finish(synth);
      for (let n = 1; n > 0; ) {
        n = check(c.sayso_pull(synth, out, CHUNK_SAMPLES));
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

  return { sampleRate, stream };
}
