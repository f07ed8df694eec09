// A video, read by seeking. An element that has failed, or has reached its end in WebKit, never
// ends another seek, so each such one is replaced.
import { describeTime } from "./elements.js";
import { isCutOff } from "./files.js";
import { pixelsOf } from "./pixels.js";
import { Trouble, nameOf, unreadable } from "./trouble.js";

// The last resort, for a browser that neither arrives nor fails.
const PATIENCE_MS = 15_000;
// How closely the end of a cut-off file is found: about a frame.
const END_PRECISION_MS = 30;

/** The browser has refused one place. Others may be sound. */
export class Damage extends Trouble {}

class Player {
  /** @type {HTMLVideoElement | undefined} */
  video;

  /** @param {File} file */
  constructor(file) {
    this.file = file;
  }

  /**
   * A release ends the wait too.
   * @param {HTMLVideoElement} video
   * @param {string} event
   */
  async once(video, event) {
    const done = new AbortController();
    const outcome = await new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE_MS);
      done.signal.onabort = () => clearTimeout(timer);
      for (const type of [event, "error", "released"]) {
        video.addEventListener(type, () => resolve(type), { signal: done.signal });
      }
    });
    done.abort();
    if (outcome === event) return;
    if (video === this.video) this.release();
    if (outcome !== "error") throw unreadable(this.file, "It has stopped answering.");
    throw new Damage(`${nameOf(this.file)} is damaged there. Start at another time.`);
  }

  async load() {
    if (this.video && !this.video.error && !this.video.ended) return this.video;
    this.release();
    const video = (this.video = document.createElement("video"));
    const src = URL.createObjectURL(this.file);
    Object.assign(video, { muted: true, playsInline: true, preload: "auto", src });
    // iOS loads nothing unasked.
    video.load();
    await this.once(video, "loadeddata");
    return video;
  }

  /** @param {number} time */
  async seek(time) {
    const video = await this.load();
    // Timestamps are rounded, so a frame's very start may still show the one before.
    video.currentTime = (time + 1) / 1000;
    await this.once(video, "seeked");
    return video;
  }

  /** @param {number} time */
  async pixelsAt(time) {
    const video = await this.seek(time);
    return pixelsOf(video, { width: video.videoWidth, height: video.videoHeight });
  }

  release() {
    const { video } = this;
    this.video = undefined;
    if (!video) return;
    video.dispatchEvent(new Event("released"));
    URL.revokeObjectURL(video.src);
    video.removeAttribute("src");
    video.load();
  }
}

/**
 * Past the data, a seek fails, or shows the last frame, or leaves the picture as it was. So a new
 * element shows the same at all those times, and the first of them is found by halving.
 * @param {Player} player @param {number} length
 */
async function endOfData(player, length) {
  /** @param {number} time */
  const lookAt = async (time) => {
    player.release();
    return (await player.pixelsAt(time).catch(() => undefined))?.data;
  };
  const beyond = await lookAt(length - END_PRECISION_MS);
  let [low, high] = [0, length];
  while (high - low > END_PRECISION_MS) {
    const middle = (low + high) / 2;
    const seen = await lookAt(middle);
    const isSound = seen && !(beyond && seen.every((level, i) => level === beyond[i]));
    [low, high] = isSound ? [middle, high] : [low, middle];
  }
  return Math.max(Math.round(low), 1);
}

/** @param {Player} player */
async function measure(player) {
  let video = await player.load();
  // A recorder's WebM does not say how long it is until its end has been sought.
  if (!Number.isFinite(video.duration)) video = await player.seek(Number.MAX_SAFE_INTEGER);
  if (!(video.videoWidth > 0 && video.duration > 0 && video.duration < Infinity)) throw video;
  const length = Math.max(Math.round(1000 * video.duration), 1);
  return { width: video.videoWidth, height: video.videoHeight, length };
}

/** @param {File} file @returns {Promise<import("./sources.js").Part>} */
export async function openVideo(file) {
  const player = new Player(file);
  const facts = await measure(player).catch(() => {
    player.release();
    throw unreadable(file, "MP4 and WebM video, PNG, JPEG, WebP and GIF usually work.");
  });
  const isCut = await isCutOff(file);
  const length = isCut ? await endOfData(player, facts.length) : facts.length;
  const share = `${describeTime(length)} of ${describeTime(facts.length)}`;
  return {
    kind: "video",
    file,
    ...facts,
    length,
    warning: isCut ? `${nameOf(file)} is cut off. Only the first ${share} are there.` : undefined,
    at: async (time) => ({ pixels: await player.pixelsAt(time) }),
    release: () => player.release(),
  };
}
