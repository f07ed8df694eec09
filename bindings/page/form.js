// The source's preview, and the choices about it.
import { contextOf, draw, pace } from "./convert.js";
import { canvas, counted, describeTime, element, input, latestOnly, say } from "./elements.js";

const CROP = { left: "left", top: "top", width: "crop-width", height: "crop-height" };
const PREVIEW_SIDE = 1280;
// As wide as chats and READMEs show a picture, and as smooth as most GIFs are.
const USUAL = { video: [480, 15], pictures: [960, 10], animation: [4096, ""] };
// A tap, or a slip of the hand, crops nothing.
const LEAST_DRAG = 8;
const KEY_STEP_MS = 100;

/** @type {import("./sources.js").Source} */
let source;
let isWidthChosen = false;

/** @param {string} id */
const number = (id) => input(id).valueAsNumber || 0;

/** @param {string} id @param {{ value?: number | string, max?: number }} properties */
const set = (id, properties) => Object.assign(input(id), properties);

/** @returns {import("./convert.js").Plan} */
export function readPlan() {
  const [left, top, width, height] = Object.values(CROP).map(number);
  return {
    start: number("start"),
    end: number("end"),
    crop: { left, top, width, height },
    width: number("width"),
    height: Math.max(Math.round((number("width") * height) / width) || 1, 1),
    fps: number("fps"),
    aim: input("by-size").checked
      ? { maxSize: Math.round(1e6 * number("limit")) }
      : { quality: number("quality") },
  };
}

const showPreview = latestOnly((time) => {
  const { width, height } = source;
  const scale = Math.min(PREVIEW_SIDE / Math.max(width, height), 1);
  const shape = {
    crop: { left: 0, top: 0, width, height },
    width: Math.ceil(scale * width),
    height: Math.ceil(scale * height),
  };
  return draw(source, time, shape, contextOf(canvas("preview")));
});

/** @param {import("./convert.js").Plan} plan */
function showTimes({ start, end }) {
  const isCounted = source.kind === "pictures";
  const texts = isCounted ? [`${start + 1}`, `${end}`] : [start, end].map(describeTime);
  ["start", "end"].forEach((id, i) => {
    say(`${id}-text`, texts[i]);
    input(id).ariaValueText = texts[i];
  });
}

function update() {
  set(CROP.left, { max: source.width - 1 });
  set(CROP.top, { max: source.height - 1 });
  set(CROP.width, { max: source.width - number(CROP.left) });
  set(CROP.height, { max: source.height - number(CROP.top) });
  const usualWidth = Math.min(number(CROP.width), Number(USUAL[source.kind][0]));
  if (!isWidthChosen) set("width", { value: usualWidth });
  const plan = readPlan();
  const { left, top, width, height } = plan.crop;
  Object.assign(element("outline").style, {
    left: `${(100 * left) / source.width}%`,
    top: `${(100 * top) / source.height}%`,
    width: `${(100 * width) / source.width}%`,
    height: `${(100 * height) / source.height}%`,
  });
  element("uncrop").hidden = width === source.width && height === source.height;
  input("quality").disabled = "maxSize" in plan.aim;
  input("limit").disabled = "quality" in plan.aim;
  showTimes(plan);
  say("quality-text", input("quality").value);
  const length = (plan.end - plan.start) / (pace(source, plan) || Infinity);
  const count = plan.fps ? [counted(Math.ceil((length * plan.fps) / 1000 - 1e-6), "frame")] : [];
  say("plan", [`${plan.width} × ${plan.height}`, describeTime(length), ...count].join(", "));
}

/** @param {import("./convert.js").Plan["crop"]} crop */
function setCrop({ left, top, width, height }) {
  [left, top, width, height].forEach((value, i) => set(Object.values(CROP)[i], { value }));
  update();
}

const uncrop = () => setCrop({ left: 0, top: 0, width: source.width, height: source.height });

/** @param {import("./sources.js").Source} opened */
export function showSource(opened) {
  source = opened;
  isWidthChosen = false;
  set("start", { max: source.length, value: 0 });
  set("end", { max: source.length, value: source.length });
  set("fps", { value: USUAL[source.kind][1] });
  input("fps").required = source.kind !== "animation";
  input("fps").placeholder = source.kind === "animation" ? "As it is" : "";
  element("trim").hidden = source.length === 1;
  uncrop();
  return showPreview(0);
}

/** The slider that moves pushes the other one along. @param {"start" | "end"} id */
function trim(id) {
  set("start", { value: Math.min(number("start"), source.length - 1) });
  set("end", { value: Math.max(number("end"), 1) });
  if (id === "start") set("end", { value: Math.max(number("end"), number("start") + 1) });
  else set("start", { value: Math.min(number("start"), number("end") - 1) });
  showPreview(id === "start" ? number("start") : number("end") - 1);
}

/** A millisecond a key would be slow going. @param {KeyboardEvent} event */
function stepByKey(event) {
  const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
  const slider = /** @type {HTMLInputElement} */ (event.target);
  if (!way || source.kind === "pictures") return;
  event.preventDefault();
  slider.valueAsNumber += way * KEY_STEP_MS;
  slider.dispatchEvent(new Event("input", { bubbles: true }));
}

/** In the source's pixels. @param {PointerEvent} event */
function placeOf({ clientX, clientY }) {
  const box = element("preview").getBoundingClientRect();
  /** @type {(share: number, side: number) => number} */
  const along = (share, side) => Math.round(Math.min(Math.max(share, 0), 1) * side);
  return [
    along((clientX - box.left) / box.width, source.width),
    along((clientY - box.top) / box.height, source.height),
  ];
}

/** @param {PointerEvent} down */
function dragCrop(down) {
  const stage = element("stage");
  const [x, y] = placeOf(down);
  stage.setPointerCapture(down.pointerId);
  stage.onlostpointercapture = () => (stage.onpointermove = null);
  stage.onpointermove = (move) => {
    const [toX, toY] = placeOf(move);
    const [width, height] = [Math.abs(toX - x), Math.abs(toY - y)];
    const drag = Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY);
    if (drag < LEAST_DRAG || width === 0 || height === 0) return;
    setCrop({ left: Math.min(x, toX), top: Math.min(y, toY), width, height });
  };
}

element("editor").addEventListener("input", ({ target }) => {
  const { id } = /** @type {HTMLElement} */ (target);
  isWidthChosen ||= id === "width";
  if (id === "start" || id === "end") trim(id);
  update();
});
element("trim").addEventListener("keydown", stepByKey);
element("stage").addEventListener("pointerdown", dragCrop);
element("uncrop").addEventListener("click", () => (uncrop(), element(CROP.left).focus()));
