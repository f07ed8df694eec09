// The GIF beside its source, at full size: one moment of both, with a wipe between them.
import { info } from "../js/index.js";
import { contextOf, draw, pace } from "./convert.js";
import * as page from "./elements.js";
import { openGif } from "./animations.js";

const { element, input, say } = page;
const link = /** @type {HTMLAnchorElement} */ (element("download"));
const player = Object.assign(new Image(), { id: "playing", alt: "The GIF" });

/** @type {{ show(time: number): Promise<void>, close(): void } | undefined} */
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

/** @param {import("./sources.js").Source} source @param {File} gif */
async function describe(source, gif) {
  const { width, height, frameCount, duration } = await info(gif);
  const before = source.files.reduce((sum, file) => sum + file.size, 0);
  const frames = `${page.counted(frameCount, "frame")}, ${page.describeTime(duration)}`;
  say("bytes", page.describeSize(gif.size));
  element("bytes").title = `${gif.size} bytes`;
  say("details", `${width} × ${height}, ${frames}. The source has ${page.describeSize(before)}.`);
  return duration;
}

/**
 * @param {import("./sources.js").Source} source
 * @param {import("./convert.js").Plan} plan
 * @param {Uint8Array} bytes
 */
export async function showResult(source, plan, bytes) {
  const stem = source.files[0].name.replace(/\.[^.]*$/, "");
  const name = `${stem}${source.isGif ? ".min" : ""}.gif`;
  const gif = new File([/** @type {BlobPart} */ (bytes)], name, { type: "image/gif" });
  const [made, duration] = await Promise.all([openGif(gif), describe(source, gif)]);
  const whole = { ...plan, crop: { left: 0, top: 0, width: made.width, height: made.height } };
  // Each step is where the encoder took a frame. The GIF's own times are rounded to 10 ms.
  const step = plan.fps > 0 ? 1000 / plan.fps : 10;
  /** @param {number} number */
  const show = async (number) => {
    const time = plan.start + number * step * pace(source, plan) + 1e-6;
    await draw(source, time, plan, contextOf(page.canvas("before")));
    await draw(made, (number + 0.5) * step, whole, contextOf(page.canvas("after")));
  };
  shown = { show: page.latestOnly(show), close: made.close };
  Object.assign(input("frame"), { max: Math.max(Math.round(duration / step) - 1, 0), value: 0 });
  Object.assign(link, { href: URL.createObjectURL(gif), download: name });
  await shown.show(0);
  element("result").hidden = false;
  element("result").scrollIntoView({ block: "nearest" });
  link.focus({ preventScroll: true });
}

const wipe = () => element("pair").style.setProperty("--wipe", `${input("wipe").value}%`);
wipe();
element("wipe").addEventListener("input", wipe);
element("frame").addEventListener("input", () => shown?.show(input("frame").valueAsNumber));
element("play").addEventListener("click", () => setPlaying(!player.isConnected));
