// Where the clip starts and ends: two sliders, and the same as text.
import { clamp, clockTime, element, input, number, say, set } from "./elements.js";
import { STILL_MS } from "./pictures.js";

const KEY_STEP_MS = 100;

/** Pictures are counted, and others timed. */
let isCounted = false;

const unit = () => (isCounted ? STILL_MS : 1);

export const readTrim = () => ({ start: number("start") * unit(), end: number("end") * unit() });

function showTexts() {
  const [start, end] = [number("start"), number("end")];
  const texts = isCounted ? [`${start + 1}`, `${end}`] : [start, end].map(clockTime);
  ["start", "end"].forEach((id, i) => {
    input(`${id}-text`).value = input(id).ariaValueText = texts[i];
    input(`${id}-text`).setCustomValidity("");
  });
}

/** @param {import("./sources.js").Source} source */
export function resetTrim({ kind, length }) {
  isCounted = kind === "still";
  const max = length / unit();
  set("start", { max, value: 0 });
  set("end", { max, value: max });
  element("trim").hidden = max === 1;
  say("trim-unit", isCounted ? "by the pictures’ numbers" : "in seconds, or as 1:30.5");
  showTexts();
}

/** The end that moves pushes the other one along. @param {string} id @param {number} value */
function move(id, value) {
  const max = Number(input("end").max);
  const moved = id === "start" ? clamp(value, 0, max - 1) : clamp(value, 1, max);
  set("start", { value: id === "start" ? moved : Math.min(number("start"), moved - 1) });
  set("end", { value: id === "end" ? moved : Math.max(number("end"), moved + 1) });
  showTexts();
  const detail = (id === "start" ? moved : moved - 1) * unit();
  element("trim").dispatchEvent(new CustomEvent("trim", { bubbles: true, detail }));
}

/** "90.5", "90,5 s", "1:30.5" or "0:01:30.5", in milliseconds. @param {string} text */
function parseTime(text) {
  const found = /^\s*((?:\d+:){0,2}(?:\d+[.,]?\d*|[.,]\d+))\s*s?\s*$/i.exec(text);
  const parts = found?.[1].replace(",", ".").split(":").map(Number) ?? [NaN];
  return Math.round(1000 * parts.reduce((sum, part) => 60 * sum + part));
}

/** @param {string} id */
function takeText(id) {
  const field = input(`${id}-text`);
  const count = /^\s*\d+\s*$/.test(field.value) ? Number(field.value) : NaN;
  const value = isCounted ? count - Number(id === "start") : parseTime(field.value);
  if (!Number.isNaN(value)) return move(id, value);
  field.setCustomValidity(isCounted ? "Type a picture’s number." : "Type a time: 12.5, or 1:30.");
  field.reportValidity();
}

/** A millisecond a key would be slow going. @param {string} id @param {KeyboardEvent} event */
function stepByKey(id, event) {
  const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
  if (!way || isCounted) return;
  event.preventDefault();
  move(id, number(id) + way * KEY_STEP_MS);
}

for (const id of ["start", "end"]) {
  input(id).addEventListener("input", () => move(id, number(id)));
  input(id).addEventListener("keydown", (event) => stepByKey(id, event));
  input(`${id}-text`).addEventListener("input", () => input(`${id}-text`).setCustomValidity(""));
  input(`${id}-text`).addEventListener("change", () => takeText(id));
}
