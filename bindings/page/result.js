// The GIF beside its source, at full size: one frame of both, with a wipe between them.
import { pace } from "./convert.js";
import * as page from "./elements.js";
import { keptPart } from "./form.js";
import { openGif } from "./pictures.js";
import { middleOf, paint } from "./pixels.js";

/**
 * @typedef {import("./convert.js").Plan} Plan
 * @typedef {import("./sources.js").Source} Source
 * @typedef {import("../js/types.js").Gif} Gif
 */

const { element, input, say } = page;
// Below this, flaws are plain to see.
const ROUGH_QUALITY = 30;
// Half of the step to which a GIF's times are rounded.
const ROUNDING_MS = 5;
const link = /** @type {HTMLAnchorElement} */ (element("download"));
const player = Object.assign(new Image(), { id: "playing", alt: "The GIF" });

/** @type {{ plan: Plan, show(number: number): Promise<void>, close(): void } | undefined} */
let shown;

/** The browser plays the file itself, just as it will wherever that goes. @param {boolean} plays */
function setPlaying(plays) {
  say("play", plays ? "Compare" : "Play");
  element("pair").hidden = plays;
  input("wipe").disabled = input("frame").disabled = plays;
  if (plays) element("viewer").append(Object.assign(player, { src: link.href }));
  else player.remove();
}

export function hideResult() {
  element("result").hidden = true;
  shown?.close();
  shown = undefined;
  setPlaying(false);
  URL.revokeObjectURL(link.href);
}

/** @param {Plan} plan  The form's, as it is now. */
export function markIfStale(plan) {
  element("stale").hidden = JSON.stringify(plan) === JSON.stringify(shown?.plan);
}

/**
 * What a size limit has cost, or else a surprise.
 * @param {Source} source
 * @param {Plan} plan
 * @param {Gif} gif
 */
function remarksOn(source, plan, { width, fps, quality, length }) {
  const lowered = [
    ...(width < plan.width ? [`the width to ${width}`] : []),
    ...(fps > 0 ? [`the rate to ${Number(fps.toFixed(1))} frames a second`] : []),
  ];
  const isRough = plan.aim.maxSize && quality < ROUGH_QUALITY;
  const hasGrown = source.parts.every(({ isGif }) => isGif) && length > source.bytes;
  return [
    ...(lowered.length > 0 ? [`To fit, it lowered ${lowered.join(" and ")}.`] : []),
    ...(isRough ? [`Quality ${quality} is rough. Raise the limit, or trim it.`] : []),
    ...(hasGrown ? ["It is larger than its source. A lower quality makes it smaller."] : []),
  ];
}

/** @param {Source} source @param {Gif} gif */
function describe(source, { width, height, frameCount, duration, quality, exact, length }) {
  const frames = `${page.counted(frameCount, "frame")}, ${page.describeTime(duration)}`;
  const facts = `${width} × ${height}, ${frames}, ${exact ? "lossless" : `quality ${quality}`}`;
  say("bytes", page.describeSize(length));
  element("bytes").title = `${length} bytes`;
  say("details", `${facts}. The source has ${page.describeSize(source.bytes)}.`);
}

/**
 * The source's time at a time of the GIF.
 * @param {Source} source
 * @param {Plan} plan
 * @param {number} time
 */
function sourceTimeOf(source, plan, time) {
  const wanted = plan.start + (time + ROUNDING_MS) * pace(source, plan);
  const { part, start } = source.partAt(wanted);
  const [first, step] = [Math.max(start, plan.start), 1000 / plan.fps];
  return part.kind === "video" ? first + Math.floor((wanted - first) / step) * step : wanted;
}

/**
 * Lays the source's picture as the GIF has it.
 * @param {Source} source
 * @param {Plan} plan
 * @param {Gif} gif
 * @param {ImageData} pixels
 */
function paintSource(source, plan, gif, pixels) {
  const kept = keptPart(plan);
  const [inSource, inGif] = [middleOf(source, pixels), middleOf(gif, kept)];
  const scale = inGif.width / kept.width;
  const canvas = paint(page.canvas("before"), gif, pixels, {
    x: inGif.x + (inSource.x - kept.x) * scale,
    y: inGif.y + (inSource.y - kept.y) * scale,
    width: inSource.width * scale,
    height: inSource.height * scale,
  });
  const context = canvas.getContext("2d");
  if (!context || plan.fit !== "pad") return;
  context.globalCompositeOperation = "destination-in";
  context.fillRect(inGif.x, inGif.y, inGif.width, inGif.height);
}

/** @param {Source} source @param {Plan} plan @param {Gif} gif @param {File} file */
async function compare(source, plan, gif, file) {
  const made = await openGif(file);
  const starts = [0, ...(made.ends ?? [])];
  /** A damaged place has no picture, and leaves the last. @param {number} number */
  const show = async (number) => {
    const time = sourceTimeOf(source, plan, starts[number]);
    const [before, after] = await Promise.allSettled([source.at(time), made.at(starts[number])]);
    if (shown?.plan !== plan) return;
    say("frame-text", `${number + 1}`);
    if (before.status === "fulfilled") paintSource(source, plan, gif, before.value.pixels);
    if (after.status === "fulfilled") paint(page.canvas("after"), gif, after.value.pixels);
  };
  return { plan, show: page.latestOnly(show), close: made.release };
}

/**
 * It takes the place of the last result only once it is ready.
 * @param {Source} source
 * @param {Plan} plan
 * @param {Gif} gif
 * @param {string[]} warnings
 */
export async function showResult(source, plan, gif, warnings) {
  const [{ file: first, isGif }] = source.parts;
  const name = `${first.name.replace(/\.[^.]*$/, "")}${isGif ? ".min" : ""}.gif`;
  const file = new File([gif], name, { type: "image/gif" });
  const comparison = await compare(source, plan, gif, file);
  if (source.isClosed) return;
  hideResult();
  shown = comparison;
  describe(source, gif);
  say("remarks", [...warnings, ...remarksOn(source, plan, gif)].join(" "));
  page.set("frame", { max: gif.frameCount - 1, value: 0 });
  Object.assign(link, { href: URL.createObjectURL(file), download: name });
  await comparison.show(0);
  if (shown !== comparison) return;
  element("result").hidden = false;
  element("result").scrollIntoView({ block: "nearest" });
  link.focus({ preventScroll: true });
}

const wipe = () => element("pair").style.setProperty("--wipe", `${input("wipe").value}%`);
wipe();
element("wipe").addEventListener("input", wipe);
element("frame").addEventListener("input", () => shown?.show(input("frame").valueAsNumber));
element("play").addEventListener("click", () => setPlaying(!player.isConnected));
