// The person's own names and phrases.

import { studio, update, write } from "./api.js";
import { playTake } from "./booth.js";
import { $, action, announce, button, group, make, show, views } from "./dom.js";

function row(prompt) {
  const { text, recorded } = prompt;
  const remove = async () => {
    await update("phrase", { body: { text, wanted: false } });
    render();
    announce(recorded ? "Removed. Its recording is now an ordinary sentence." : "Removed.");
    $("phrase").focus();
  };
  const label = recorded ? "Record again" : "Record";
  return group("li", text,
    write(make("span"), prompt),
    ...(recorded ? [button("Play", () => playTake(text), `Play ${text}`)] : []),
    button(label, () => show("booth", text), `${label}: ${text}`),
    button("Remove", remove, `Remove ${text}`));
}

function render() {
  $("phrase").lang = studio.language;
  $("phrase-list").replaceChildren(...studio.phrases.map(row).reverse());
}

$("phrase-form").onsubmit = action(async () => {
  const { text } = await update("phrase", { body: { text: $("phrase").value } });
  $("phrase").value = "";
  show("booth", text);
});

views.phrases = render;
