// The source's preview, and the choices about it.
import { pace } from "./convert.js";
import { readCrop, resetCrop, showCrop } from "./crop.js";
import * as page from "./elements.js";
import { middleOf, paint } from "./pixels.js";
import { readTrim, resetTrim } from "./trim.js";
import { explain } from "./trouble.js";

/**
 * @typedef {import("./convert.js").Plan} Plan
 * @typedef {import("./sources.js").Source} Source
 */

const { element, input, number, say, set } = page;
const PREVIEW_SIDE = 1280;
// As wide as chats and READMEs show a picture, and as smooth as most GIFs are.
const USUAL = {
  video: { width: 480, fps: 15 },
  still: { width: 960, fps: 10 },
  animation: { width: 4096, fps: "" },
};

/** @type {Source} */
let source;
/** @type {(time: number) => Promise<void>} */
let showPreview;
let isWidthChosen = false;

function readAim() {
  if (input("by-quality").checked) return { quality: number("quality") };
  const maxSize = Math.round(number("limit") * number("unit"));
  return input("by-size").checked ? { maxSize, shrink: true } : {};
}

/** @returns {Plan} */
export function readPlan() {
  const fit = input("square").value ? /** @type {Plan["fit"]} */ (input("fit").value) : undefined;
  const [width, fps] = [number("width"), number("fps")];
  return { ...readTrim(), crop: readCrop(), width, fit, fps, aim: readAim() };
}

/** The part of the source that the GIF shows. @param {Plan} plan */
export function keptPart({ crop, fit }) {
  if (fit !== "cover") return crop;
  const square = middleOf(crop, { width: 1, height: 1 });
  return { ...square, x: crop.x + square.x, y: crop.y + square.y };
}

/** @param {Plan} plan */
function describePlan(plan) {
  const { crop, width, fit, fps } = plan;
  const height = fit ? width : Math.max(Math.round((width * crop.height) / crop.width) || 1, 1);
  const length = (plan.end - plan.start) / (pace(source, plan) || Infinity);
  const count = fps ? [page.counted(Math.ceil((length * fps) / 1000 - 1e-6), "frame")] : [];
  return [`${width} × ${height}`, page.describeTime(length), ...count].join(", ");
}

function update() {
  const side = number("square");
  const usualWidth = Math.min(readCrop().width, USUAL[source.kind].width);
  isWidthChosen &&= side === 0;
  if (!isWidthChosen) set("width", { value: side || usualWidth });
  const plan = readPlan();
  input("width").disabled = side > 0;
  element("fitting").hidden = !plan.fit;
  input("quality").disabled = !input("by-quality").checked;
  input("limit").disabled = input("unit").disabled = !input("by-size").checked;
  showCrop(keptPart(plan));
  say("quality-text", input("quality").value);
  say("plan", describePlan(plan));
  element("editor").dispatchEvent(new Event("plan"));
}

/** Each source has its own, so that none waits for the one before. @param {Source} shown */
function previewerOf(shown) {
  const scale = Math.min(PREVIEW_SIDE / Math.max(shown.width, shown.height), 1);
  const size = { width: Math.ceil(scale * shown.width), height: Math.ceil(scale * shown.height) };
  return page.latestOnly(async (time) => {
    try {
      const { pixels } = await shown.at(time);
      if (shown.isClosed) return;
      paint(page.canvas("preview"), size, pixels);
      say("no-preview", "");
    } catch (error) {
      if (!shown.isClosed) say("no-preview", explain(error));
    }
  });
}

/** @param {Source} opened */
export function showSource(opened) {
  source = opened;
  showPreview = previewerOf(opened);
  isWidthChosen = false;
  set("fps", { value: USUAL[source.kind].fps });
  input("fps").required = source.kind !== "animation";
  input("fps").placeholder = source.kind === "animation" ? "As it is" : "";
  resetTrim(source);
  resetCrop(source);
  return showPreview(0);
}

element("editor").addEventListener("input", ({ target }) => {
  isWidthChosen ||= target === input("width");
  update();
});
element("editor").addEventListener("trim", (event) => {
  showPreview(/** @type {CustomEvent<number>} */ (event).detail);
  update();
});
