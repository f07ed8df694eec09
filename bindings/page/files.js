// The files that were given, and what their first bytes say. Names lie, and so does trying: WebKit
// opens a video as a picture of its first frame.

// A colour profile may stand before a PNG's animation chunk.
const SNIFFED_BYTES = 1 << 20;
/** What file managers leave in a folder. */
const LITTER = /^(\.|Thumbs\.db$|desktop\.ini$|__MACOSX$|Icon\r$)/i;

/** The first that matches the file's start counts. A WebP's flags have 2 set if it moves. */
const SIGNATURES = {
  "image/gif": /^GIF8/,
  "image/png": /^.PNG(?:(?!IDAT).)*acTL/s,
  "image/webp": /^RIFF.{4}WEBPVP8X.{4}(.)/s,
  "image/avif": /^.{4}ftypavis/s,
  still: /^(?:.PNG|ÿØÿ|RIFF.{4}WEBP|BM|II\*|MM.\*|ÿ\n|.{4}JXL |.{4}ftyp(?:avif|hei.|m[is]f1))/s,
};
const ICON = "\0\0\x01\0";

/** @param {Blob} file @param {number} start @param {number} size */
async function bytesOf(file, start, size) {
  return new DataView(await file.slice(start, start + size).arrayBuffer());
}

/** @param {ArrayBufferView | ArrayBuffer} bytes */
const textOf = (bytes) => new TextDecoder("latin1").decode(bytes);

/** "still", the media type of a picture that moves, or nothing. @param {File} file */
export async function pictureTypeOf(file) {
  const start = textOf(await bytesOf(file, 0, SNIFFED_BYTES));
  if (start.startsWith(ICON) && !start.startsWith("ftyp", 4)) return "still";
  for (const [type, pattern] of Object.entries(SIGNATURES)) {
    const found = pattern.exec(start);
    if (found && (found[1] === undefined || found[1].charCodeAt(0) & 2)) return type;
  }
}

/** MP4 and AVIF are rows of boxes, to which some cameras append more. @param {File} file */
async function endOfBoxes(file) {
  let end = 0;
  while (end + 16 <= file.size) {
    const box = await bytesOf(file, end, 16);
    const size = box.getUint32(0) === 1 ? Number(box.getBigUint64(8)) : box.getUint32(0);
    if (size < 8) break;
    if (end + size > file.size && !/^.{4}(mdat|moof|moov)/s.test(textOf(box))) break;
    end += size;
  }
  return end;
}

/** WebM is a header and a segment. A recorder's does not know its size. @param {DataView} head */
function endOfSegment(head) {
  let end = 0;
  for (const isHeader of [true, false]) {
    const sizeAt = end + 4;
    const length = Math.clz32(head.getUint8(sizeAt)) - 23;
    let size = head.getUint8(sizeAt) & (0xff >> length);
    for (let i = 1; i < length; i++) size = 256 * size + head.getUint8(sizeAt + i);
    if (size >= 2 ** (7 * length) - 1) return 0;
    end = sizeAt + length + size;
    if (isHeader && end + 12 > head.byteLength) return 0;
  }
  return end;
}

/** Whether it is shorter than its container says. Browsers do not tell. @param {File} file */
export async function isCutOff(file) {
  const head = await bytesOf(file, 0, 256);
  const start = textOf(head);
  if (/^.{4}ftyp/s.test(start)) return (await endOfBoxes(file)) > file.size;
  if (/^.Eß£/s.test(start)) return endOfSegment(head) > file.size;
  if (/^RIFF/.test(start)) return head.getUint32(4, true) + 8 > file.size;
  return /^.PNG/s.test(start) && !textOf(await file.arrayBuffer()).includes("IEND");
}

/** @param {string} a @param {string} b */
const byName = (a, b) => a.localeCompare(b, "en", { numeric: true });

/** A lone file is meant, whatever its name. @template {{ name: string }} T @param {T[]} items */
export function inOrder(items) {
  const kept = items.filter(({ name }) => items.length === 1 || !LITTER.test(name));
  return kept.sort((a, b) => byName(a.name, b.name));
}

/** @param {FileSystemDirectoryEntry} folder */
async function entriesOf(folder) {
  const reader = folder.createReader();
  /** @type {FileSystemEntry[]} */
  const entries = [];
  for (let count = -1; count < entries.length; ) {
    count = entries.length;
    entries.push(...(await new Promise((resolve, reject) => reader.readEntries(resolve, reject))));
  }
  return entries;
}

/**
 * @param {any} item  A file, or a file's or a folder's handle or entry.
 * @returns {Promise<File[]>}
 */
async function filesOf(item) {
  if (item instanceof File) return [item];
  if (item.kind === "file") return [await item.getFile()];
  if (item.isFile) return [await new Promise((resolve, reject) => item.file(resolve, reject))];
  const items = item.isDirectory ? await entriesOf(item) : [];
  for await (const handle of item.values?.() ?? []) items.push(handle);
  return (await Promise.all(inOrder(items).map(filesOf))).flat();
}

/**
 * In order, with each folder's in its place. Only Chromium has handles, and it cannot read an
 * entry on a page that comes from disk.
 * @param {DataTransfer} dropped
 */
export async function droppedFiles({ items }) {
  const found = [...items].map((/** @type {any} */ item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? (item.getAsFileSystemHandle?.() ?? entry) : item.getAsFile();
  });
  const lists = inOrder((await Promise.all(found)).filter(Boolean)).map(filesOf);
  return (await Promise.all(lists)).flat();
}
