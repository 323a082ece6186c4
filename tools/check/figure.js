// A suspect's excerpt: its waveform, spectrogram and boundaries, and its sound.

const WAVE_HEIGHT = 60;
const SPECTRUM_HEIGHT = 120;
const MIN_PIXELS_PER_MS = 0.4; // room for a phone's name; a longer excerpt scrolls
const FFT_SIZE = 256;
const WINDOW_SECONDS = 0.006; // wide band, which shows formants and boundaries
const SHOWN_DB = 55;

function element(tag, className = "", textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

function decode(card) {
  const bytes = Uint8Array.from(atob(card.flac), (letter) => letter.charCodeAt(0));
  return new OfflineAudioContext(1, 1, card.sample_rate).decodeAudioData(bytes.buffer);
}

/** In place, by decimation in time. */
function fft(re, im) {
  const n = re.length;
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [re[i], re[j], im[i], im[j]] = [re[j], re[i], im[j], im[i]];
  }
  for (let half = 1; half < n; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = -Math.sin((Math.PI * k) / half);
      for (let a = k, b = k + half; a < n; a += 2 * half, b += 2 * half) {
        const x = re[b] * cos - im[b] * sin;
        const y = re[b] * sin + im[b] * cos;
        re[b] = re[a] - x;
        im[b] = im[a] - y;
        re[a] += x;
        im[a] += y;
      }
    }
  }
}

function drawSpectrogram(context, samples, sampleRate, width) {
  const length = Math.round(WINDOW_SECONDS * sampleRate);
  const levels = new Float32Array(width * SPECTRUM_HEIGHT);
  for (let x = 0; x < width; x++) {
    const [re, im] = [new Float32Array(FFT_SIZE), new Float32Array(FFT_SIZE)];
    const first = Math.round(((x + 0.5) / width) * samples.length - length / 2);
    for (let i = 0; i < length; i++) {
      const brightened = samples[first + i] - 0.95 * samples[first + i - 1] || 0;
      re[i] = brightened * Math.sin((Math.PI * (i + 0.5)) / length) ** 2;
    }
    fft(re, im);
    for (let y = 0; y < SPECTRUM_HEIGHT; y++) {
      const bin = Math.floor((1 - (y + 0.5) / SPECTRUM_HEIGHT) * (FFT_SIZE / 2));
      levels[y * width + x] = 10 * Math.log10(re[bin] ** 2 + im[bin] ** 2 + 1e-12);
    }
  }
  const loudest = levels.reduce((a, b) => Math.max(a, b), -30); // so that silence stays pale
  const image = context.createImageData(width, SPECTRUM_HEIGHT);
  levels.forEach((level, i) => (image.data[4 * i + 3] = 255 * (1 + (level - loudest) / SHOWN_DB)));
  context.putImageData(image, 0, WAVE_HEIGHT);
}

function drawWaveform(context, samples, width) {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0.1);
  const [step, scale] = [samples.length / width, WAVE_HEIGHT / 2 / peak];
  context.fillStyle = "#2b4a7d";
  for (let x = 0; x < width; x++) {
    const column = samples.subarray(Math.floor(x * step), Math.floor((x + 1) * step) + 1);
    const [low, high] = [Math.min(...column), Math.max(...column)];
    context.fillRect(x, WAVE_HEIGHT / 2 - high * scale, 1, Math.max((high - low) * scale, 1));
  }
}

/** How far along the excerpt a time lies, from 0 to 1. */
function along({ excerpt_ms: [first, last] }, ms) {
  return Math.min(Math.max((ms - first) / (last - first), 0), 1);
}

function placed(node, card, start_ms, end_ms) {
  node.style.left = `${100 * along(card, start_ms)}%`;
  node.style.right = `${100 * (1 - along(card, end_ms))}%`;
  return node;
}

async function drawFigure(figure, card) {
  const [first, last] = card.excerpt_ms;
  const least = Math.round((last - first) * MIN_PIXELS_PER_MS);
  const width = Math.max(figure.clientWidth, least, 1);
  const [strip, canvas] = [element("div", "strip"), element("canvas")];
  strip.style.width = `${least}px`;
  strip.append(canvas);
  for (const name of ["phones", "words"]) {
    const tier = strip.appendChild(element("div", `tier ${name}`));
    for (const [label, start, end] of card.tiers[name]) {
      const span = tier.appendChild(placed(element("span", "", label), card, start, end));
      span.title = `${label}, ${end - start} ms`;
      span.onclick = () => play(figure, card, start, end);
    }
  }
  const parts = card.is_whole_clip ? card.findings.filter((finding) => finding.label) : [card];
  strip.append(...parts.map((part) => placed(element("div", "mark"), card, part.start_ms, part.end_ms)));
  canvas.onclick = ({ offsetX }) =>
    play(figure, card, first + ((last - first) * offsetX) / canvas.clientWidth, last);
  figure.replaceChildren(strip);

  const samples = (await decode(card)).getChannelData(0);
  Object.assign(canvas, { width, height: WAVE_HEIGHT + SPECTRUM_HEIGHT, role: "img" });
  const context = canvas.getContext("2d");
  drawSpectrogram(context, samples, card.sample_rate, width);
  drawWaveform(context, samples, width);
  context.fillStyle = "#2563ebaa";
  for (const ms of new Set(card.tiers.phones.flatMap(([, start, end]) => [start, end]))) {
    context.fillRect(Math.round(along(card, ms) * width) - 1, 0, 1, canvas.height);
  }
  canvas.ariaLabel = `Waveform, and spectrogram up to ${card.sample_rate / 2000} kHz`;
}

let speakers, playing;

async function play(figure, card, start_ms, end_ms) {
  speakers ??= new AudioContext();
  const buffer = await decode(card);
  const [from, to] = [along(card, start_ms), along(card, end_ms)];
  const seconds = (to - from) * buffer.duration;
  playing?.stop();
  playing = new AudioBufferSourceNode(speakers, { buffer });
  playing.connect(speakers.destination);
  playing.start(0, from * buffer.duration, seconds);
  const playhead = element("div", "playhead");
  figure.querySelector(".strip")?.append(playhead);
  playhead.animate({ left: [`${100 * from}%`, `${100 * to}%`] }, 1000 * seconds);
  playing.onended = () => playhead.remove();
}
