// One switch: a ring visits each control in turn, and the switch presses the one that it is on.
// A switch is the Space or Enter key, or a click on no control. A group is entered as one.

import { $, currentView, show } from "./dom.js";
import { openLetters } from "./letters.js";
import { isRecording, stopRecording } from "./recorder.js";
import { change, settings } from "./settings.js";

const FIRST_STAY = 3; // times as long, on the control that is most often wanted
const BOUNCE_MS = 300;

let entered = null;
let timer = null;
let pressedAt = -Infinity;

function stops() {
  const root = entered ?? ($("letters").open ? $("letters") : document.body);
  return [...root.querySelectorAll("button, input, [data-group]")].filter(
    (stop) =>
      stop.offsetParent && stop.ariaDisabled !== "true" &&
      stop.parentElement.closest("[data-group]") === entered,
  );
}

function wait(nStays) {
  clearTimeout(timer);
  if (settings.scanning) timer = setTimeout(step, 1000 * settings.scanSeconds * nStays);
}

function visit(stop, nStays) {
  if (stop?.matches("[data-group]")) stop.tabIndex = -1;
  stop?.focus();
  wait(nStays);
}

function step() {
  // A screen reader would name each control into the take.
  if (document.body.matches(".busy") && currentView().id !== "unsaved") return wait(FIRST_STAY);
  if (entered && !entered.offsetParent) entered = null;
  const all = stops(), next = all[all.indexOf(document.activeElement) + 1];
  if (next || !entered) return visit(next ?? all[0], 1);
  const left = entered;
  entered = null;
  visit(left, 1);
}

function press() {
  if (performance.now() - pressedAt < BOUNCE_MS) return;
  pressedAt = performance.now();
  if (isRecording()) return stopRecording();
  const stop = document.activeElement;
  if (stop.matches("[data-group]")) {
    entered = stop;
    return visit(stops()[0], 1.5);
  }
  entered = null;
  if (stop.matches("input")) openLetters(stop);
  else stop.click();
  if ($("letters").open) visit(stops()[0], 1.5);
  else wait(FIRST_STAY);
}

const isSwitch = (event) => settings.scanning && [" ", "Enter"].includes(event.key);

function apply() {
  document.body.classList.toggle("scanning", settings.scanning);
  $("switch-help").hidden = !settings.scanning;
  wait(FIRST_STAY);
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && settings.scanning) {
    change({ scanning: false });
    if (currentView().id === "settings") show("settings");
  }
  if (!isSwitch(event)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (!event.repeat) press();
}, true);
addEventListener("keyup", (event) => isSwitch(event) && event.preventDefault(), true);
addEventListener("mousedown", (event) => {
  if (!settings.scanning || event.target.closest("button, label")) return;
  event.preventDefault(); // which would move the focus
  press();
});
// Whatever else moves the focus has put it on what is wanted next.
addEventListener("focusin", ({ target }) => {
  if (!entered?.contains(target)) entered = null;
  wait(FIRST_STAY);
});
addEventListener("settings", apply);
apply();
