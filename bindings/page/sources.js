// What the browser can read, as pictures by their time.
import { openAnimation } from "./animations.js";

/**
 * @typedef {object} Source
 * @property {"video" | "pictures" | "animation"} kind
 * @property {boolean} [isGif]
 * @property {File[]} files
 * @property {number} width
 * @property {number} height
 * @property {number} length  In milliseconds. Pictures count as one each.
 * @property {number} [plays]
 * @property {(time: number) => Promise<Shown>} at  Calls must not overlap.
 * @property {() => void} close
 * @typedef {{ picture: CanvasImageSource, width: number, height: number, end?: number }} Shown
 */

const SEEK_TIMEOUT_MS = 30_000;

/** @param {File} file @param {string} advice */
function unreadable(file, advice) {
  return new Error(`This browser cannot read “${file.name}”. ${advice}`);
}

/** @param {HTMLVideoElement} video @param {string} event @returns {Promise<void>} */
function once(video, event) {
  return new Promise((resolve, reject) => {
    const done = new AbortController();
    const timer = setTimeout(reject, SEEK_TIMEOUT_MS);
    /** @param {() => void} settle */
    const then = (settle) => () => (clearTimeout(timer), done.abort(), settle());
    video.addEventListener(event, then(resolve), { signal: done.signal });
    video.addEventListener("error", then(reject), { signal: done.signal });
  });
}

/** @param {HTMLVideoElement} video @param {number} seconds */
function seek(video, seconds) {
  const arrived = once(video, "seeked");
  video.currentTime = seconds;
  return arrived;
}

/** @param {File} file @returns {Promise<Source>} */
async function openVideo(file) {
  const video = Object.assign(document.createElement("video"), { muted: true, preload: "auto" });
  const close = () => (URL.revokeObjectURL(video.src), video.removeAttribute("src"), video.load());
  try {
    video.src = URL.createObjectURL(file);
    await once(video, "loadeddata");
    // A recorder's WebM does not say how long it is until its end has been sought.
    if (!Number.isFinite(video.duration)) await seek(video, Number.MAX_SAFE_INTEGER);
    if (!(video.videoWidth > 0 && video.duration > 0 && video.duration < Infinity)) throw file;
  } catch {
    close();
    throw unreadable(file, "MP4 and WebM video, PNG, JPEG, WebP and GIF usually work.");
  }
  const [width, height] = [video.videoWidth, video.videoHeight];
  /** @type {Source["at"]} */
  const at = async (time) => {
    // Timestamps are rounded, so a frame's very start may still show the one before.
    await seek(video, (time + 1) / 1000).catch(() => {
      throw unreadable(file, `It fails at ${(time / 1000).toFixed(1)} s; trim it before that.`);
    });
    return { picture: video, width, height };
  };
  const length = Math.max(Math.round(1000 * video.duration), 1);
  return { kind: "video", files: [file], width, height, length, at, close };
}

/** @param {File[]} files @returns {Promise<Source>} */
async function openPictures(files) {
  /** @type {ImageBitmap | undefined} */
  let picture;
  /** @type {Source["at"]} */
  const at = async (number) => {
    const file = files[Math.min(Math.floor(number), files.length - 1)];
    picture?.close();
    picture = await createImageBitmap(file).catch(() => {
      throw unreadable(file, "Several files at once have to be pictures, such as PNG or JPEG.");
    });
    return { picture, width: picture.width, height: picture.height };
  };
  const { width, height } = await at(0);
  const close = () => picture?.close();
  return { kind: "pictures", files, width, height, length: files.length, at, close };
}

/** By content, since names lie. @param {File[]} given */
export async function openSource(given) {
  const files = [...given].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  if (files.length > 1) return openPictures(files);
  return (await openAnimation(files[0])) ?? openPictures(files).catch(() => openVideo(files[0]));
}
