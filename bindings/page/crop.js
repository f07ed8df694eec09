// The part of the picture that is kept: four numbers, an outline, and dragging on the preview.
import { clamp, element, number, set } from "./elements.js";

/** @typedef {import("./pixels.js").Rect} Rect */

const FIELDS = ["left", "top", "crop-width", "crop-height"];
// In CSS pixels, each way. A tap, a slip of the hand or a stroke along one side crops nothing.
const LEAST_DRAG = 12;

let whole = { x: 0, y: 0, width: 1, height: 1 };

/** @returns {Rect} */
export function readCrop() {
  const [x, y, width, height] = FIELDS.map(number);
  return { x, y, width, height };
}

/** @param {Rect} crop */
function setCrop({ x, y, width, height }) {
  [x, y, width, height].forEach((value, i) => set(FIELDS[i], { value }));
  element("crop").dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {import("./pixels.js").Size} size */
export function resetCrop({ width, height }) {
  whole = { x: 0, y: 0, width, height };
  setCrop(whole);
}

/** @param {Rect} kept  Of the crop, once it has been fitted. */
export function showCrop(kept) {
  const { x, y, width, height } = readCrop();
  const limits = [whole.width - 1, whole.height - 1, whole.width - x, whole.height - y];
  limits.forEach((max, i) => set(FIELDS[i], { max }));
  Object.assign(element("outline").style, {
    left: `${(100 * kept.x) / whole.width}%`,
    top: `${(100 * kept.y) / whole.height}%`,
    width: `${(100 * kept.width) / whole.width}%`,
    height: `${(100 * kept.height) / whole.height}%`,
  });
  element("uncrop").hidden = width === whole.width && height === whole.height;
}

/** In the source's pixels. @param {PointerEvent} event */
function placeOf({ clientX, clientY }) {
  const box = element("preview").getBoundingClientRect();
  return [
    Math.round(clamp((clientX - box.left) / box.width, 0, 1) * whole.width),
    Math.round(clamp((clientY - box.top) / box.height, 0, 1) * whole.height),
  ];
}

/**
 * A finger that sets off up or down means to scroll, as does one that the browser takes over.
 * @param {PointerEvent} down
 */
function drag(down) {
  const [[x, y], before, done] = [placeOf(down), readCrop(), new AbortController()];
  let mayScroll = down.pointerType === "touch";
  /** @param {PointerEvent} move */
  function follow(move) {
    const across = Math.abs(move.clientX - down.clientX);
    const along = Math.abs(move.clientY - down.clientY);
    if (Math.max(across, along) < LEAST_DRAG) return;
    if (mayScroll && along > across) return done.abort();
    mayScroll = false;
    const [toX, toY] = placeOf(move);
    const [width, height] = [Math.abs(toX - x), Math.abs(toY - y)];
    const isMeant = Math.min(across, along) >= LEAST_DRAG && width > 0 && height > 0;
    setCrop(isMeant ? { x: Math.min(x, toX), y: Math.min(y, toY), width, height } : before);
  }
  const { signal } = done;
  addEventListener("pointermove", follow, { signal });
  addEventListener("pointerup", () => done.abort(), { signal });
  addEventListener("pointercancel", () => (done.abort(), setCrop(before)), { signal });
}

element("stage").addEventListener("pointerdown", (event) => {
  if (event.isPrimary && event.button === 0) drag(event);
});
element("uncrop").addEventListener("click", () => (setCrop(whole), element(FIELDS[0]).focus()));
