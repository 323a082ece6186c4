// What every part of the page uses. A person's words are only ever put in as text.

export const $ = (id) => document.getElementById(id);
export const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
export const count = (n, thing) => `${n.toLocaleString("en")} ${thing}${n === 1 ? "" : "s"}`;

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A handler that shows its failure, and is ignored while a take is being made or saved. */
export function action(work) {
  return async (event) => {
    event?.preventDefault();
    if (isBusy() || event?.currentTarget?.ariaDisabled === "true") return;
    trouble("");
    try {
      await work(event);
    } catch (error) {
      trouble(error.message);
    }
  };
}

export const button = (label, work, ariaLabel = null) =>
  make("button", { type: "button", onclick: action(work), ariaLabel }, label);

/** A row that a switch enters as one. */
export function group(tag, ariaLabel, ...children) {
  const element = make(tag, { ariaLabel }, ...children);
  element.dataset.group = "";
  return element;
}

export const remark = (className, ...content) => make("li", { className }, ...content);
export const isBusy = () => document.body.classList.contains("busy");
export const setBusy = (is) => document.body.classList.toggle("busy", is);

export function trouble(message) {
  $("trouble").textContent = message;
  if (message) $("trouble").scrollIntoView({ block: "nearest" });
}

/** For a screen reader. Never while recording, when the microphone would hear it. */
export function announce(...content) {
  $("spoken").replaceChildren(make("p", {}, ...content));
}

export const views = {}; // for each, what to do as it is shown
export const currentView = () => document.querySelector("main > section:not([hidden])");
export const firstControl = () =>
  currentView().querySelector("[data-first]") ?? currentView().querySelector(".main, button");

export function show(name, ...details) {
  for (const section of document.querySelectorAll("main > section")) section.hidden = section.id !== name;
  for (const place of $("places").children) place.ariaCurrent = place.dataset.view === name ? "page" : null;
  $("places").hidden = !$("places").querySelector("[aria-current]");
  const opening = [...$(name).querySelectorAll(":scope > h1, :scope > h1 + p")];
  announce(opening.map((element) => element.textContent).join(". "));
  views[name]?.(...details);
  firstControl()?.focus();
}

export function download(blob, name) {
  make("a", { href: URL.createObjectURL(blob), download: name }).click();
}
