// Runs on the audio thread, and passes the microphone's samples on untouched.

const BLOCK_SAMPLES = 1024;

registerProcessor("capture", class extends AudioWorkletProcessor {
  block = new Float32Array(BLOCK_SAMPLES);
  nFilled = 0;

  process([[samples = []]]) {
    for (const sample of samples) {
      this.block[this.nFilled++] = sample;
      if (this.nFilled === BLOCK_SAMPLES) {
        this.port.postMessage(this.block);
        this.nFilled = 0;
      }
    }
    return true;
  }
});
