// What each kind of test asks, and how its answer is read from the form.

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const radios = (name, options) =>
  options.map(([value, text]) => make("label", {}, make("input", { type: "radio", name, value }), text));

const oneOf = (options) =>
  make("fieldset", {}, make("legend", {}, "Your answer"), ...radios("answer", options));

function picked(form, name) {
  const { value } = form.elements[name];
  if (value === "") throw new Error("Please choose an answer.");
  return Number(value);
}

export const slotsOf = (test) => [...Array(test.sounds).keys()];

export const KINDS = {
  mos: {
    task: "You will hear short recordings of speech, and rate how natural each one sounds.",
    question: "How natural does this sound?",
    onBeeps: "choose that number",
    choices: () =>
      oneOf(["Bad", "Poor", "Fair", "Good", "Excellent"].map((word, i) => [i + 1, `${i + 1} ${word}`])),
    answer: (form) => picked(form, "answer"),
  },
  ab: {
    task: "You will hear pairs of recordings, and choose the one that sounds more natural.",
    question: "Which sounds more natural?",
    onBeeps: "choose number 1 for one beep in each, and number 2 for two",
    choices: () => oneOf([[1, "Number 1 is better"], [2, "Number 2 is better"], [0, "No preference"]]),
    answer: (form) => picked(form, "answer"),
  },
  rank: {
    task: "You will hear groups of recordings, and put each group in order of how natural they sound.",
    question: "Give each a place. Place 1 is the most natural.",
    onBeeps: "give the recording that place",
    beside: (test, slot) => make("fieldset", { ariaLabel: `Place of recording ${slot + 1}` },
      ...radios(`place${slot}`, slotsOf(test).map((i) => [i + 1, `${i + 1}`]))),
    answer(form, test) {
      const places = slotsOf(test).map((slot) => picked(form, `place${slot}`));
      if (new Set(places).size < places.length) throw new Error("Please use each place once.");
      return places;
    },
  },
  typing: {
    task: "You will hear sentences, each only once, and type what you heard. They may make no sense.",
    question: "Type what you hear. It plays only once.",
    onBeeps: "type that number as a digit",
    playsOnce: true,
    choices: (test) => make("input", {
      type: "text", id: "typed", name: "typed", lang: test.language, dir: "auto",
      ariaLabel: "What you heard", maxLength: test.characters,
      spellcheck: false, autocapitalize: "off", placeholder: "As many words as you caught",
    }),
    answer({ elements: { typed } }) {
      // A stray second Enter must not pass for having understood nothing.
      if (!typed.value.trim()) throw new Error("If you caught no word, type a question mark.");
      return typed.value;
    },
  },
};
