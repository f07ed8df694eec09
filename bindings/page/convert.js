// From a source and the form's choices to a GIF.
import { encode, optimize } from "../js/index.js";

/**
 * @typedef {import("./sources.js").Source} Source
 * @typedef {object} Plan
 * @property {number} start  In the source's time, as is the end.
 * @property {number} end
 * @property {{ left: number, top: number, width: number, height: number }} crop
 * @property {number} width
 * @property {number} height
 * @property {number} fps  0 keeps an animation's own times.
 * @property {{ quality: number } | { maxSize: number }} aim
 */

/** @type {WeakMap<Source, Promise<unknown>>} */
const busy = new WeakMap();

/**
 * Draws the source as it is at that time, and returns when that picture ends, if it is known. The
 * preview, the encoder and the comparison all draw, so each waits its turn.
 * @param {Source} source
 * @param {number} time
 * @param {Pick<Plan, "crop" | "width" | "height">} shape
 * @param {CanvasRenderingContext2D} context
 */
export function draw(source, time, { crop, width, height }, context) {
  const drawn = (busy.get(source) ?? Promise.resolve()).then(async () => {
    const shown = await source.at(time);
    // A picture of another shape is centred in the first one's.
    const fit = Math.min(source.width / shown.width, source.height / shown.height);
    const [across, down] = [width / crop.width, height / crop.height];
    Object.assign(context.canvas, { width, height });
    context.imageSmoothingQuality = "high";
    context.drawImage(
      shown.picture,
      ((source.width - fit * shown.width) / 2 - crop.left) * across,
      ((source.height - fit * shown.height) / 2 - crop.top) * down,
      fit * shown.width * across,
      fit * shown.height * down,
    );
    return shown.end;
  });
  busy.set(source, drawn.catch(() => {}));
  return drawn;
}

/** The source's time for each millisecond of the GIF. @param {Source} source @param {Plan} plan */
export function pace(source, plan) {
  return source.kind === "pictures" ? plan.fps / 1000 : 1;
}

/** @param {HTMLCanvasElement} canvas @param {CanvasRenderingContext2DSettings} [settings] */
export function contextOf(canvas, settings) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", settings));
}

/**
 * @param {Source} source
 * @param {Plan} plan
 * @param {(share: number) => void} onRead
 */
async function* framesOf(source, plan, onRead) {
  const context = contextOf(document.createElement("canvas"), { willReadFrequently: true });
  const step = source.kind === "pictures" ? 1 : 1000 / plan.fps;
  // What rounding leaves at the end is no frame.
  for (let time = plan.start; time < plan.end - 0.5; ) {
    const ownEnd = await draw(source, time, plan, context);
    const next = Math.min(plan.fps > 0 ? time + step : (ownEnd ?? Infinity), plan.end);
    const { data, width, height } = context.getImageData(0, 0, plan.width, plan.height);
    yield { data, width, height, duration: (next - time) / pace(source, plan) };
    time = next;
    onRead((time - plan.start) / (plan.end - plan.start));
  }
}

/** Then the optimizer can keep its own codes. @param {Source} source @param {Plan} plan */
function isUneditedGif({ isGif, width, height, length }, plan) {
  const isWhole = plan.crop.width === width && plan.crop.height === height && plan.width === width;
  return isGif && isWhole && plan.start === 0 && plan.end === length && plan.fps === 0;
}

/**
 * @param {Source} source
 * @param {Plan} plan
 * @param {AbortSignal} signal
 * @param {(text: string, share?: number) => void} show
 */
export function convert(source, plan, signal, show) {
  if (isUneditedGif(source, plan)) {
    show("Optimizing…");
    return optimize(source.files[0], { ...plan.aim, signal });
  }
  const fits = "maxSize" in plan.aim;
  let count = 0;
  const frames = framesOf(source, plan, (share) => {
    count++;
    show(fits ? "Reading the frames…" : "Encoding…", share);
  });
  /** @param {import("../js/types.js").Progress} progress */
  const onProgress = ({ frames, pass }) => show(`Fitting, pass ${pass + 1}…`, frames / count);
  return encode(frames, { ...plan.aim, plays: source.plays, signal, ...(fits && { onProgress }) });
}
