// How far the recording has got, and the voice that it makes.

import { allPrompts, request, studio, write } from "./api.js";
import { forgetPlace, isInDoubt } from "./booth.js";
import { $, action, announce, button, count, currentView, download, make, remark, show, sleep, trouble, views } from "./dom.js";
import { play } from "./player.js";

const POLL_SECONDS = 0.7;

let isFollowing = false;

const minutes = (n) => (n < 1 ? "under a minute" : `about ${count(Math.round(n), "minute")}`);

function bar(label, share) {
  return make("label", {}, `${label}: ${Math.floor(100 * share)}%`, make("progress", { value: share }));
}

function showCoverage() {
  const { recorded, diphoneShare, triphoneShare, goals } = studio.coverage;
  const nPhrases = studio.phrases.filter((prompt) => prompt.recorded).length;
  const things = count(recorded, "sentence") + (nPhrases ? ` and ${count(nPhrases, "phrase")}` : "");
  $("totals").textContent = `You have recorded ${things}${studio.minutes ? `, ${minutes(studio.minutes)} in all` : ""}.`;
  $("shares").replaceChildren(
    bar("The script's pairs of sounds, for a clear voice", diphoneShare),
    bar("Its runs of three sounds, for a smooth one", triphoneShare),
  );
  const nDoubts = allPrompts().filter(isInDoubt).length;
  Object.assign($("doubts"), { hidden: !nDoubts, textContent: `See ${count(nDoubts, "take")} not used yet` });
  $("goals").replaceChildren(...goals.map((goal) => {
    const toGo = goal.sentences - recorded, title = `${count(goal.sentences, "sentence")}: ${goal.name}`;
    return toGo > 0 ? remark("", `${title}. ${toGo} to go, ${minutes(goal.minutes)}.`) : remark("good", `${title}.`);
  }));
}

function droppedRow({ text, reason }) {
  const prompt = allPrompts().find((other) => other.text === text) ?? { text };
  const words = make("div", {}, write(make("div"), prompt), make("div", { className: "faint" }, reason));
  return make("li", {}, words, button("Record again", () => show("booth", text), `Record again: ${text}`));
}

function showReport({ used, advice, dropped }) {
  $("report").replaceChildren(
    make("h2", {}, `Your voice is built from ${count(used, "recording")}`),
    ...advice.map((line) => make("p", {}, line)),
    ...(dropped.length ? [make("h2", {}, "It could not use these")] : []),
    make("ul", { className: "list" }, ...dropped.map(droppedRow)),
  );
}

function showBuild(build) {
  studio.built = build.built;
  $("build").ariaDisabled = String(build.building);
  $("build").textContent = build.building ? "Building…" : build.built ? "Build it again" : "Build my voice";
  $("building").hidden = !build.building;
  $("try").hidden = !build.built;
  $("say").lang = studio.language;
  if (build.report) return showReport(build.report);
  $("report").replaceChildren(make("p", { className: "box bad" }, build.error ? `${build.error} Your recordings are safe.` : ""));
  if (!build.step) return;
  const part = build.parts > 1 ? `: ${build.done} of ${build.parts}` : "";
  const left = build.secondsLeft >= 2 ? `, about ${count(Math.round(build.secondsLeft), "second")} left` : "";
  const meanwhile = build.hasDraft ? "You can hear it already." : "You can go on recording meanwhile.";
  $("step").textContent = `${build.step}${part}${left}. ${meanwhile}`;
  if (part) $("built-part").value = build.done / build.parts;
  else $("built-part").removeAttribute("value");
}

export async function follow() {
  if (isFollowing) return;
  isFollowing = true;
  try {
    let build, wasBuilding = false;
    while ((build = await request("voice")).building) {
      wasBuilding = true;
      showBuild(build);
      await sleep(POLL_SECONDS);
    }
    showBuild(build);
    if (!wasBuilding || currentView().id !== "voice") return;
    announce($("report").innerText);
    if (build.report && document.activeElement === $("build")) $("say").focus();
  } catch (error) {
    showBuild({ building: false, built: studio.built });
    if (currentView().id === "voice") trouble(error.message);
  } finally {
    isFollowing = false;
  }
}

async function save(replace) {
  const { name, path } = await request("save", { body: { name: $("name").value, replace } });
  $("replace").hidden = Boolean(path);
  $("saved").textContent = path
    ? `Saved as ${path}. To speak with it: sayso say -v "${name}" "Hello."`
    : `You already have a voice called “${name}”. Replace it, or choose another name.`;
  announce($("saved").textContent);
  if (replace) $("save-form").querySelector("button").focus();
}

$("build").onclick = action(async () => {
  $("saved").textContent = "";
  showBuild(await request("build", { body: {} }));
  announce("Building your voice.");
  await follow();
});
$("carry-on").onclick = action(() => {
  forgetPlace();
  show("booth");
});
$("doubts").onclick = action(() => show("booth", allPrompts().find(isInDoubt).text));
$("number-form").onsubmit = action(() => {
  const prompt = studio.sentences[$("number").value - 1];
  if (!prompt) throw new Error(`Give a number from 1 to ${studio.sentences.length}.`);
  show("booth", prompt.text);
});
$("say-form").onsubmit = action(async () => play(await request("say", { body: { text: $("say").value, own: true } })));
$("save-form").onsubmit = action(() => save(false));
$("replace").onclick = action(() => save(true));
$("name").oninput = () => ($("replace").hidden = true);
$("download-voice").onclick = action(async () => download(await request("download"), `${$("name").value || "mine"}.voice`));

views.voice = () => {
  showCoverage();
  $("say").value ||= studio.english ? "Hello. This is my own voice." : studio.sentences.at(-1).text;
  announce($("totals").textContent);
  follow();
};
