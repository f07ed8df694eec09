// Opening files, and starting and stopping the work.
import { convert } from "./convert.js";
import { counted, describeSize, describeTime, element, input, say } from "./elements.js";
import { droppedFiles, inOrder } from "./files.js";
import { readPlan, showSource } from "./form.js";
import { hideResult, markIfStale, showResult } from "./result.js";
import { openSource } from "./sources.js";
import { explain } from "./trouble.js";

/** @typedef {import("./sources.js").Source} Source */

/** @type {Source | undefined} */
let source;
/** @type {AbortController | undefined} */
let work;
let openings = 0;

/** @param {Source} opened */
function describe({ kind, parts, width, height, length, bytes, warnings }) {
  const extent = kind === "still" ? counted(parts.length, "picture") : describeTime(length);
  say("name", parts[0].file.name + (parts.length > 1 ? ` and ${parts.length - 1} more` : ""));
  say("facts", `${width} × ${height}, ${extent}, ${describeSize(bytes)}. Drop or choose another`);
  say("warning", warnings.join(" "));
}

/** @param {unknown} error */
function showError(error) {
  say("error", explain(error));
  element("error").scrollIntoView({ block: "nearest" });
}

/** @param {AbortController | undefined} next @param {string} status */
function setWork(next, status) {
  work?.abort();
  work = next;
  if (document.activeElement === element("cancel")) element("make").focus();
  element("make").setAttribute("aria-disabled", String(!!next));
  element("working").hidden = !next;
  showProgress(status);
}

/** @param {string} text @param {number} [share] */
function showProgress(text, share) {
  if (element("status").textContent !== text) say("status", text);
  if (Number.isFinite(share)) element("progress").setAttribute("value", String(share));
  else element("progress").removeAttribute("value");
}

/**
 * Files that cannot be opened leave everything as it was.
 * @param {File[] | Promise<File[]>} files
 */
async function open(files) {
  const opening = ++openings;
  say("error", "");
  element("drop").setAttribute("aria-busy", "true");
  try {
    const opened = await openSource(await files);
    if (opening !== openings) return opened.close();
    setWork(undefined, "");
    hideResult();
    source?.close();
    source = opened;
    describe(opened);
    await showSource(opened);
    element("editor").hidden = false;
  } catch (error) {
    if (opening === openings) showError(error);
  } finally {
    if (opening === openings) element("drop").removeAttribute("aria-busy");
  }
}

/** @param {Source} from */
async function make(from) {
  const mine = new AbortController();
  const { signal } = mine;
  const plan = readPlan();
  /** @type {string[]} */
  const warnings = [];
  say("error", "");
  setWork(mine, "Starting…");
  try {
    const gif = await convert(from, plan, {
      signal,
      show: (text, share) => signal.aborted || showProgress(text, share),
      warn: (text) => warnings.push(text),
    });
    await showResult(from, plan, gif, warnings);
    markIfStale(readPlan());
  } catch (error) {
    if (!signal.aborted) showError(error);
  }
  if (work === mine) setWork(undefined, "");
}

element("editor").addEventListener("submit", (event) => {
  event.preventDefault();
  if (source && !work) make(source);
});
element("editor").addEventListener("plan", () => markIfStale(readPlan()));
element("cancel").addEventListener("click", () => setWork(undefined, "Cancelled."));
input("files").addEventListener("change", () => {
  const files = [...(input("files").files ?? [])];
  input("files").value = "";
  if (files.length > 0) open(inOrder(files));
});
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
  });
}
addEventListener("drop", ({ dataTransfer }) => {
  if (dataTransfer?.files.length) open(droppedFiles(dataTransfer));
});
