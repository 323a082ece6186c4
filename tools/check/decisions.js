// The user's decisions: those in the review folder's file, then those still on their way to it.

const ROWS_PER_REQUEST = 50;
const RETRY_MS = 3000;

const covers = (outer, inner) =>
  outer.recording === inner.recording &&
  outer.start_ms <= inner.start_ms &&
  inner.end_ms <= outer.end_ms;

const withRow = (rows, row) => [...rows.filter((old) => !covers(row, old)), row];

class Decisions {
  /** Why the server is not storing decisions, if it is not. */
  failure = "";
  /** Whether the waiting decisions would outlive this tab. */
  isRemembered = true;
  #waiting = [];
  #isSending = false;

  constructor(file, served, onChange) {
    Object.assign(this, { file, served, onChange, key: `sayso-review-1:${file.path}` });
    // Once a download has been put in place the file rules, since it may have been edited.
    const isFiled = (row) =>
      row.downloaded_ms <= file.modified_ms && file.rows.some((filed) => covers(filed, row));
    this.#update((rows) => rows.filter((row) => !isFiled(row)));
    addEventListener("storage", (event) => {
      if (event.key !== this.key) return;
      this.#waiting = JSON.parse(event.newValue) ?? [];
      onChange();
    });
    addEventListener("beforeunload", (event) => {
      if ((served || !this.isRemembered) && this.nUnsaved) event.preventDefault();
    });
    this.#send();
  }

  get rows() {
    return [...this.file.rows, ...this.#waiting];
  }

  get nWaiting() {
    return this.#waiting.length;
  }

  get nUnsaved() {
    return this.#waiting.filter((row) => !row.downloaded_ms).length;
  }

  add(row) {
    this.#update((rows) => withRow(rows, { ...row, id: Math.random() }));
    this.onChange();
    this.#send();
  }

  /** The whole file, in the form that formats/review.py writes. */
  download() {
    const now = Date.now();
    this.#update((rows) => rows.map((row) => ({ ...row, downloaded_ms: now })));
    const text = (cell) => `"'${cell.replaceAll('"', '""')}"`;
    const { columns, version, name } = this.file;
    const lines = this.#waiting.reduce(withRow, this.file.rows).map((row) => {
      const cells = { ...row, recording: text(row.recording), note: text(row.note), version };
      return columns.map((column) => cells[column]).join(",");
    });
    const csv = `\ufeff${[columns.join(","), ...lines].join("\r\n")}\r\n`;
    const href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    this.onChange();
  }

  /** Starts from what is stored, which another tab may have added to. */
  #update(change) {
    try {
      if (this.isRemembered) this.#waiting = JSON.parse(localStorage.getItem(this.key)) ?? [];
    } catch {
      this.isRemembered = false;
    }
    this.#waiting = change(this.#waiting);
    try {
      localStorage.setItem(this.key, JSON.stringify(this.#waiting));
    } catch {
      this.isRemembered = false;
    }
  }

  async #send() {
    if (!this.served || this.#isSending || !this.nWaiting) return;
    this.#isSending = true;
    const rows = this.#waiting.slice(0, ROWS_PER_REQUEST);
    try {
      const response = await fetch("/decisions", {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ path: this.file.path, rows }),
      });
      this.failure = response.ok ? "" : await response.text();
      if (response.ok) {
        this.file.rows = await response.json();
        this.#update((all) => all.filter((row) => !rows.some((sent) => sent.id === row.id)));
      }
    } catch {
      this.failure = "sayso check --serve is not running.";
    }
    this.onChange();
    if (this.failure) await new Promise((resume) => setTimeout(resume, RETRY_MS));
    this.#isSending = false;
    this.#send();
  }
}
