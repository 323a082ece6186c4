export interface Options {
  /** 0.25 to 6 times as fast. */
  rate?: number;
  /** 0.5 to 2 times as high. */
  pitch?: number;
  /** 0 to 4 times the amplitude. Peaks are limited, never clipped. */
  volume?: number;
  /** Read the text as an SSML document. A fault in it throws a SyntaxError. */
  ssml?: boolean;
}

export interface Word {
  /** In seconds from the start of the speech. */
  start: number;
  end: number;
  /** It was written as `text.slice(from, to)`. */
  from: number;
  to: number;
}

/** A speech, or the next part of one. */
export interface Speech {
  /** Mono, at the voice's `sampleRate`. The array is the caller's to keep. */
  samples: Int16Array;
  /** Each comes no later than its last sample. */
  words: Word[];
  /** How many characters so far could not be read. */
  skipped: number;
}

export interface Voice {
  readonly sampleRate: number;
  /** A BCP 47 tag, such as "en-US". */
  readonly language: string;
  say(text: string, options?: Options): Speech;
  /** Each part is made when it is asked for. To stop early, leave the loop or call `return`. */
  stream(text: string, options?: Options): Generator<Speech, void, undefined>;
}

export type Bytes = ArrayBuffer | ArrayBufferView;

/** Opens a voice from its bytes, its address in a browser, or its path in Node. By default that is
 * the package's own voice. */
export function open(voice?: string | URL | Bytes): Promise<Voice>;

/** The same, for a caller who fetches both files. */
export function load(wasm: Bytes, voice: Bytes): Promise<Voice>;

export const wasmUrl: URL;
export const voiceUrl: URL;
