// What the review folder holds, and the changes that are still on their way to it. The folder is
// the one source of truth: the page hands over only what its user changed, and when.

const CHANGES_PER_REQUEST = 50;
const POLL_MS = 2000;

const covers = (outer, inner) =>
  outer.recording === inner.recording && outer.start_ms <= inner.start_ms && inner.end_ms <= outer.end_ms;
const overlaps = (a, b) => a.recording === b.recording && a.start_ms <= b.end_ms && b.start_ms <= a.end_ms;
const isSettled = (history, change) =>
  history.some((old) => covers(old, change) && old.time_ms >= change.time_ms);

/** As formats/review/history.py merges. A change with an empty decision is a deletion. */
function withChange(history, change) {
  if (isSettled(history, change)) return history;
  const isNewer = (old) => old.time_ms > change.time_ms;
  const kept = history.filter((old) => !covers(change, old) || isNewer(old));
  const place = kept.findIndex((old) => isNewer(old) && old.decision && overlaps(old, change));
  kept.splice(place < 0 ? kept.length : place, 0, change);
  return kept;
}

class Decisions {
  /** Why the server is not storing decisions, if it is not. */
  failure = "";
  /** Whether the waiting changes would outlive this tab. */
  isRemembered = true;
  /** The folder's history, and when it was read. */
  snapshot;
  #waiting = new Map(); // each has a key of its own in storage, so no tab overwrites another's
  #undoable = [];
  #isExchanging = false;
  #timer;

  constructor(folder, served, onChange) {
    Object.assign(this, { folder, served, onChange, prefix: `sayso-review:${folder.path}:` });
    this.snapshot = folder.snapshot;
    this.#withStorage(() => {
      for (const [key, value] of Object.entries(localStorage)) this.#take(key, value);
      this.#takeFromFirstRelease();
    });
    this.#adopt(this.snapshot);
    addEventListener("storage", ({ key, newValue }) => {
      this.#take(key, newValue);
      onChange();
    });
    addEventListener("beforeunload", (event) => {
      if ((served || !this.isRemembered) && this.nUnsaved) event.preventDefault();
    });
    addEventListener("visibilitychange", () => this.#exchange());
    this.#exchange();
  }

  /** Those that stand. Where two overlap, the later holds. */
  get rows() {
    return this.#changes.reduce(withChange, this.snapshot.history).filter((row) => row.decision);
  }

  get nWaiting() {
    return this.#waiting.size;
  }

  get nUnsaved() {
    return this.#changes.reduce(withChange, []).filter((change) => !change.is_downloaded).length;
  }

  get canUndo() {
    return this.#undoable.length > 0;
  }

  get #changes() {
    return [...this.#waiting.values()].sort((a, b) => a.time_ms - b.time_ms);
  }

  /** `undo` gives `origin` back. */
  add(row, origin) {
    // To undo it, the rows that it replaces must come back, and then those that overruled them.
    const replaced = [];
    for (const old of this.rows) {
      if (covers(row, old) || replaced.some((other) => overlaps(other, old))) replaced.push(old);
    }
    this.#undoable.push({ key: this.#queue(row), row, replaced, origin });
    this.#changed();
  }

  undo() {
    const { key, row, replaced, origin } = this.#undoable.pop();
    const isOnlyHere = !this.served && this.#waiting.has(key) && !this.#waiting.get(key).is_downloaded;
    if (isOnlyHere) this.#put(key, null);
    else for (const change of [{ ...row, decision: "" }, ...replaced]) this.#queue(change);
    this.#changed();
    return origin;
  }

  download() {
    for (const [key, change] of this.#waiting) this.#put(key, { ...change, is_downloaded: true });
    const { version, download_prefix } = this.folder;
    const changes = this.#changes.map(({ is_downloaded, ...change }) => change);
    const blob = new Blob([JSON.stringify({ version, changes })], { type: "application/json" });
    const download = `${download_prefix}-${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}.json`;
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download }).click();
    this.onChange();
  }

  #changed() {
    this.onChange();
    this.#exchange();
  }

  #queue({ recording, start_ms, end_ms, decision, note }, time_ms = this.#now()) {
    const key = `${this.prefix}${time_ms}:${Math.random()}`;
    this.#put(key, { recording, start_ms, end_ms, decision, note, time_ms });
    return key;
  }

  /** Later than all that the user has been shown, even if a clock is wrong. */
  #now() {
    const known = [...this.snapshot.history, ...this.#waiting.values()];
    return known.reduce((ms, change) => Math.max(ms, change.time_ms + 1), Date.now());
  }

  #withStorage(action) {
    try {
      action();
    } catch {
      this.isRemembered = false;
    }
  }

  /** A `change` of null removes it. */
  #put(key, change) {
    if (change) this.#waiting.set(key, change);
    else this.#waiting.delete(key);
    this.#withStorage(() =>
      change ? localStorage.setItem(key, JSON.stringify(change)) : localStorage.removeItem(key));
  }

  /** What another tab has stored. */
  #take(key, json) {
    if (!key?.startsWith(this.prefix)) return;
    const value = JSON.parse(json);
    if (key === `${this.prefix}snapshot`) {
      if (value?.read_ms > this.snapshot.read_ms) this.snapshot = value;
    } else if (value) this.#waiting.set(key, value);
    else this.#waiting.delete(key);
  }

  /** It kept no times, so its unsaved decisions give way to every other. */
  #takeFromFirstRelease() {
    const key = `sayso-review-1:${this.folder.path}`;
    const rows = JSON.parse(localStorage.getItem(key)) ?? [];
    rows.filter((row) => !row.downloaded_ms).forEach((row, i) => this.#queue(row, i));
    if (this.isRemembered) localStorage.removeItem(key);
  }

  /** Shares the snapshot with older tabs, and forgets the changes that it has settled. */
  #adopt(snapshot) {
    this.snapshot = snapshot;
    try {
      localStorage.setItem(`${this.prefix}snapshot`, JSON.stringify(snapshot));
    } catch {} // those tabs then show less, but can lose nothing
    for (const [key, change] of this.#waiting) {
      if (isSettled(snapshot.history, change)) this.#put(key, null);
    }
  }

  async #exchange() {
    if (!this.served || this.#isExchanging || (document.hidden && !this.nWaiting)) return;
    clearTimeout(this.#timer);
    this.#isExchanging = true;
    const changes = this.#changes.slice(0, CHANGES_PER_REQUEST);
    try {
      const response = await fetch("/decisions", {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ path: this.folder.path, changes }),
      });
      this.failure = response.ok ? "" : await response.text();
      if (response.ok) this.#adopt(await response.json());
    } catch {
      this.failure = "sayso check --serve is not running.";
    }
    this.#isExchanging = false;
    this.onChange();
    const hasMore = !this.failure && this.#changes.some((change) => !changes.includes(change));
    this.#timer = setTimeout(() => this.#exchange(), hasMore ? 0 : POLL_MS);
  }
}
