// How this person likes to work, kept in this browser. Each is one button, which a switch can press.

import { $, announce, button, make, views } from "./dom.js";

const KEY = "sayso-studio";
const seconds = (...values) => values.map((value) => [value, `${value} second${value === 1 ? "" : "s"}`]);
const OFF_ON = [[false, "Off"], [true, "On"]];
// The first choice of each is the default.
const CHOICES = {
  pause: ["Stop recording when I have been quiet for", [...seconds(1.2, 2.5, 5), [0, "Never stop"]]],
  handsFree: ["Start the next sentence by itself", OFF_ON],
  beeps: ["Beep when recording starts and stops", OFF_ON],
  scanning: ["Work with one switch", OFF_ON],
  scanSeconds: ["With one switch, the ring moves every", seconds(1.5, 2.5, 4, 0.6, 1)],
};
const CHECKS = {
  quiet: "too quiet", clipped: "too loud", noisy: "noisy", cut: "cut off", misread: "misread",
  unlike: "unlike my earlier ones",
};

function stored() {
  try {
    return JSON.parse(localStorage.getItem(KEY));
  } catch {
    return null;
  }
}

export const settings = {
  ...Object.fromEntries(Object.entries(CHOICES).map(([name, [, values]]) => [name, values[0][0]])),
  ignored: [], device: null, checkedAt: 0,
  ...stored(),
};

export function change(changes) {
  Object.assign(settings, changes);
  try {
    localStorage.setItem(KEY, JSON.stringify(settings));
  } catch {
    // They hold until the page is closed.
  }
  dispatchEvent(new Event("settings"));
}

export const canIgnore = (kind) => kind in CHECKS;

function row(label, values, get, set) {
  const place = () => Math.max(0, values.findIndex(([value]) => value === get()));
  const control = button("", () => {
    set(values[(place() + 1) % values.length][0]);
    name();
    announce(control.textContent);
  });
  const name = () => {
    control.textContent = values[place()][1];
    control.ariaLabel = `${label}: ${control.textContent}`;
  };
  name();
  return make("li", {}, make("span", { ariaHidden: "true" }, label), control);
}

views.settings = () => {
  const warn = (kind, isOn) => {
    const others = settings.ignored.filter((other) => other !== kind);
    change({ ignored: isOn ? others : [...others, kind] });
  };
  $("setting-list").replaceChildren(
    ...Object.entries(CHOICES).map(([name, [label, values]]) =>
      row(label, values, () => settings[name], (value) => change({ [name]: value }))),
    ...Object.entries(CHECKS).map(([kind, words]) =>
      row(`Tell me if a take is ${words}`, OFF_ON, () => !settings.ignored.includes(kind), (isOn) => warn(kind, isOn))),
  );
};
