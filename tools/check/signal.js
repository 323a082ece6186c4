// Draws a sound's waveform and, under it, its spectrogram.

const WAVE_HEIGHT = 60;
const SPECTRUM_HEIGHT = 120;
const FFT_SIZE = 256;
const WINDOW_SECONDS = 0.006; // wide band, which shows formants and boundaries
const SHOWN_DB = 55;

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
