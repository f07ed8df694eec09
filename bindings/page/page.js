// Opening files, and starting and stopping the work.
import { LzgifError } from "../js/index.js";
import { convert } from "./convert.js";
import { counted, describeSize, describeTime, element, input, say } from "./elements.js";
import { readPlan, showSource } from "./form.js";
import { hideResult, showResult } from "./result.js";
import { openSource } from "./sources.js";

/** @type {Record<string, string>} */
const ADVICE = {
  DOES_NOT_FIT: "It does not fit even at the lowest quality. Lower the width or the frame rate.",
  MEMORY: "There is not enough memory. Trim it, or lower the width or the frame rate.",
};

/** @type {import("./sources.js").Source | undefined} */
let source;
let work = new AbortController();

/** @param {import("./sources.js").Source} opened */
function describe({ kind, files, width, height, length }) {
  const size = describeSize(files.reduce((sum, file) => sum + file.size, 0));
  const extent = kind === "pictures" ? counted(length, "picture") : describeTime(length);
  say("name", files[0].name + (files.length > 1 ? ` and ${files.length - 1} more` : ""));
  say("facts", `${width} × ${height}, ${extent}, ${size}. Drop or choose another`);
}

/** Stops what is going on. */
function begin() {
  work.abort();
  work = new AbortController();
  say("error", "");
  return work.signal;
}

/** @param {File[]} files */
async function open(files) {
  if (files.length === 0) return;
  const signal = begin();
  try {
    const opened = await openSource(files);
    if (signal.aborted) return opened.close();
    hideResult();
    source?.close();
    source = opened;
    describe(opened);
    await showSource(opened);
    say("status", "");
    element("editor").hidden = false;
  } catch (/** @type {any} */ error) {
    if (!signal.aborted) say("error", error.message);
  }
}

/** @param {boolean} isWorking */
function showWorking(isWorking) {
  const hadFocus = ["make", "cancel"].includes(document.activeElement?.id ?? "");
  element("make").hidden = isWorking;
  element("working").hidden = !isWorking;
  if (hadFocus) element(isWorking ? "cancel" : "make").focus();
}

/** @param {string} text @param {number} [share] */
function showProgress(text, share) {
  if (element("status").textContent !== text) say("status", text);
  if (share === undefined) element("progress").removeAttribute("value");
  else element("progress").setAttribute("value", String(share));
}

/** @param {import("./sources.js").Source} from */
async function make(from) {
  const signal = begin();
  const plan = readPlan();
  hideResult();
  showWorking(true);
  showProgress("Starting…");
  try {
    const gif = await convert(from, plan, signal, (...report) => {
      if (!signal.aborted) showProgress(...report);
    });
    signal.throwIfAborted();
    say("status", "");
    await showResult(from, plan, gif);
  } catch (/** @type {any} */ error) {
    say("status", signal.aborted ? "Cancelled." : "");
    const advice = error instanceof LzgifError ? ADVICE[error.code] : undefined;
    if (!signal.aborted) say("error", advice ?? error.message);
    element("error").scrollIntoView({ block: "nearest" });
  } finally {
    showWorking(false);
  }
}

element("editor").addEventListener("submit", (event) => {
  event.preventDefault();
  if (source && element("working").hidden) make(source);
});
element("cancel").addEventListener("click", () => work.abort());
input("files").addEventListener("change", () => {
  open([...(input("files").files ?? [])]);
  input("files").value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
  });
}
addEventListener("drop", (event) => open([...(event.dataTransfer?.files ?? [])]));
