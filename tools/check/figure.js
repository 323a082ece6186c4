// A suspect's excerpt: its picture, its phones and words, and its sound.

const MIN_PIXELS_PER_MS = 0.4; // a longer excerpt scrolls
const MAX_PIXELS_PER_MS = 1.5;
const LABEL_FONT = "12px system-ui, sans-serif";
const LABEL_GAP_PIXELS = 6;
const MIN_LABELLED_MS = 20; // of a phone that the excerpt's edge cuts

function element(tag, className = "", textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

function decode(card) {
  const bytes = Uint8Array.from(atob(card.flac), (letter) => letter.charCodeAt(0));
  return new OfflineAudioContext(1, 1, card.sample_rate).decodeAudioData(bytes.buffer);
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

/** Each phone's name, the time at which it is centred, and half of the room that it needs. */
function phoneLabels(card) {
  const [first, last] = card.excerpt_ms;
  const ruler = Object.assign(element("canvas").getContext("2d"), { font: LABEL_FONT });
  return card.tiers.phones.flatMap(([name, start, end]) => {
    const [from, to] = [Math.max(start, first), Math.min(end, last)];
    if (to - from < Math.min(MIN_LABELLED_MS, end - start)) return [];
    return { name, ms: (from + to) / 2, half: (ruler.measureText(name).width + LABEL_GAP_PIXELS) / 2 };
  });
}

/** Enough that no name touches the next but one, so that two rows have room for them all. */
function pixelsPerMs(labels) {
  const needs = labels.slice(2).map((label, i) => (label.half + labels[i].half) / (label.ms - labels[i].ms));
  return Math.min(Math.max(MIN_PIXELS_PER_MS, ...needs), MAX_PIXELS_PER_MS);
}

function addLabels(tier, card, labels, width) {
  let upperEnd = -Infinity;
  for (const { name, ms, half } of labels) {
    const x = along(card, ms) * width;
    const isLower = x - half < upperEnd;
    if (!isLower) upperEnd = x + half;
    const label = tier.appendChild(element("bdi", isLower ? "lower" : "", name));
    Object.assign(label.style, { left: `${100 * along(card, ms)}%`, font: LABEL_FONT });
  }
}

/** Scrolls so that this part of the way along is in the middle. */
function centre(figure, part) {
  figure.scrollLeft = part * figure.scrollWidth - figure.clientWidth / 2;
}

async function drawFigure(figure, card) {
  const [first, last] = card.excerpt_ms;
  const labels = phoneLabels(card);
  const least = Math.ceil((last - first) * pixelsPerMs(labels));
  const width = Math.max(figure.clientWidth, least, 1);
  const [strip, canvas] = [element("div", "strip"), element("canvas")];
  strip.style.width = `${least}px`;
  strip.append(canvas);
  for (const name of ["phones", "words"]) {
    const tier = strip.appendChild(element("div", `tier ${name}`));
    for (const [label, start, end] of card.tiers[name]) {
      const span = tier.appendChild(placed(element("span"), card, start, end));
      if (name === "words") Object.assign(span, { textContent: label, lang: data.language, dir: "auto" });
      span.title = `${label}, ${end - start} ms`;
      span.onclick = () => play(figure, card, start, end);
    }
    if (name === "phones") addLabels(tier, card, labels, width);
  }
  const parts = card.is_whole_clip ? card.findings.filter((finding) => finding.label) : [card];
  strip.append(...parts.map((part) => placed(element("div", "mark"), card, part.start_ms, part.end_ms)));
  canvas.onclick = ({ offsetX }) =>
    play(figure, card, first + ((last - first) * offsetX) / canvas.clientWidth, last);
  figure.replaceChildren(strip);
  centre(figure, card.is_whole_clip ? 0 : along(card, (card.start_ms + card.end_ms) / 2));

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
  follow(figure, playing, from, to, seconds);
}

/** Moves a playhead over the figure for as long as `source` plays, and keeps it in view. */
function follow(figure, source, from, to, seconds) {
  const [playhead, began] = [element("div", "playhead"), speakers.currentTime];
  const isInView = (part) => {
    const x = part * figure.scrollWidth - figure.scrollLeft;
    return 0 <= x && x <= figure.clientWidth;
  };
  const mustScroll = () => !isInView(from) || !isInView(to);
  let frame;
  (function move() {
    const part = Math.min(from + ((to - from) * (speakers.currentTime - began)) / seconds, to);
    // The figure may be drawn only after its sound has started.
    if (!playhead.isConnected) figure.querySelector(".strip")?.append(playhead);
    playhead.style.left = `${100 * part}%`;
    if (mustScroll()) centre(figure, part);
    frame = requestAnimationFrame(move);
  })();
  source.onended = () => {
    cancelAnimationFrame(frame);
    playhead.remove();
  };
}
