// The page's state, its panels and its controls. Text from the file goes in as textContent only.

const $ = (id) => document.getElementById(id);
const summary = JSON.parse($("summary").textContent);
const details = new Map(JSON.parse($("details").textContent).map((d) => [d.frame, d]));
const { frames } = summary;

const OVERLAYS = ["cost", "strings", "clears", "rectangle", "holes"];
const PARTS = {
  codes: ["Codes", "#4c7df0"], palettes: ["Palettes", "#e8912d"], headers: ["Headers", "#2eaa7b"],
  sub_block_lengths: ["Sub-block lengths", "#a56be0"], metadata: ["Metadata", "#e0557d"],
  other: ["Other", "#8a91a1"],
};
const [SHOWN_SWATCHES, SHOWN_ENTRIES] = [24, 5];

const state = { index: 0, scene: null, decoded: 0, pointer: null, overlays: {}, playing: null };
const stage = new Stage($("stage"), summary.width, summary.height);

const number = (value) => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const placeText = (place) => (place ? `${place.x}, ${place.y}` : "past the frame");

function sizeText(bytes) {
  const [unit, size] = bytes < 999500 ? ["kB", 1e3] : ["MB", 1e6];
  return bytes < 1000 ? counted(bytes, "byte") : `${+(bytes / size).toPrecision(3)} ${unit}`;
}

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function painted(className, background) {
  const made = element("i", className);
  made.style.background = background;
  return made;
}

function fillList(list, rows) {
  list.replaceChildren(...rows.filter(Boolean).flatMap(
    ([term, ...value]) => [element("dt", "", term), element("dd", "", ...value)]));
}

function swatches(start, length, most) {
  return Array.from({ length: Math.min(length, most) }, (_, k) => {
    const color = state.scene.colorAt(start + k);
    return color ? painted("swatch", color) : element("i", "swatch hole");
  });
}

// The code under the pointer, or else the one that was decoded last; -1 for none.
function shownCode() {
  const { scene, pointer, decoded } = state;
  if (!scene) {
    return -1;
  }
  return pointer ? scene.codes.at(pointer.x, pointer.y)
                 : decoded < scene.codes.count ? decoded - 1 : -1;
}

function codeRows(codes, i) {
  const [length, source] = [codes.length(i), codes.sourceOf(i)];
  return [
    ["Value", `${codes.value(i)}, ${KINDS[codes.kind(i)]}`],
    ["In the stream", `${codes.width(i)} bits from bit ${number(codes.bit[i])}`],
    length && ["Draws", painted("key", "var(--string)"),
               `${counted(length, "pixel")} from ${placeText(codes.place(codes.start[i]))}`],
    length && ["Cost", `${+(codes.width(i) / length).toPrecision(3)} bits a pixel`],
    source && ["Learned", painted("key", "var(--source)"),
               `at ${placeText(codes.place(source.start))}, code ${number(source.code)}`],
    length && ["Adds", codes.hasEntry(i) ? `entry ${codes.next[i] - 1}` : "no entry"],
  ];
}

function showCode(i) {
  const { scene, pointer } = state;
  const codes = scene?.codes;
  const pixel = pointer && ["Pixel", placeText(pointer)];
  const bits = i < 0 ? "" : codes.value(i).toString(2).padStart(codes.width(i), "0");
  $("code-title").textContent = i < 0 ? "Code" : `Code ${number(i)}`;
  $("bits").replaceChildren(...[...bits].map((bit) => element("b", bit === "1" ? "on" : "", bit)));
  $("swatches").replaceChildren(
    ...(i < 0 ? [] : swatches(codes.start[i], codes.length(i), SHOWN_SWATCHES)));
  const hint = pointer ? "No code here draws it." : "Point at a pixel, or press Play.";
  fillList($("code"), i < 0 ? [pixel, ["", hint]] : [pixel, ...codeRows(codes, i)]);
}

function newestEntries(codes, i) {
  const rows = [];
  for (let entry = codes.next[i] - 1; entry >= codes.firstEntry; entry--) {
    const { start, length } = codes.origin(i, entry);
    const label = element("span", "", `Entry ${entry}`);
    if (rows.push(element("li", "", label, ...swatches(start, length, 11))) === SHOWN_ENTRIES) {
      break;
    }
  }
  return rows;
}

function showDecoder() {
  const codes = state.scene?.codes;
  const last = state.decoded - 1;
  const hasCodes = codes?.count > 0;
  const entries = last < 0 ? 0 : codes.next[last] - codes.firstEntry;
  const room = hasCodes ? DICTIONARY_SIZE - codes.firstEntry : 1;
  const widths = [];
  for (let width = frames[state.index].min_code_size + 1; hasCodes && width <= 12; width++) {
    const isPresent = width === codes.width(Math.min(state.decoded, codes.count - 1));
    widths.push(element("b", isPresent ? "on" : "", width));
  }
  $("widths").replaceChildren(...widths);
  $("filled").style.width = `${(100 * entries) / room}%`;
  $("newest").replaceChildren(...(last < 0 ? [] : newestEntries(codes, last)));
  fillList($("decoder"), !hasCodes ? [] : [
    ["Dictionary", `${number(entries)} of ${number(room)} entries`],
    ["Decoded", `${number(state.decoded)} of ${number(codes.frame.codes)} codes`],
    ["Output", `${counted(codes.start[state.decoded], "pixel")} from ` +
               sizeText(Math.ceil(codes.bit[state.decoded] / 8))],
  ]);
}

function drawChart() {
  const context = freshContext($("chart"));
  const { clientWidth, clientHeight } = $("chart");
  const most = Math.max(1, ...frames.map((frame) => frame.bytes));
  const step = clientWidth / frames.length;
  const drawBar = (index, color) => {
    const height = Math.max((frames[index].bytes / most) * clientHeight, 2);
    context.fillStyle = color;
    context.fillRect(index * step, clientHeight - height, Math.max(step * 0.86, 1), height);
  };
  const colors = [colorOf("--line"), colorOf("--bar")];
  context.fillStyle = colorOf("--well");
  context.fillRect(state.index * step, 0, Math.max(step * 0.86, 2), clientHeight);
  frames.forEach((frame, index) => drawBar(index, colors[+details.has(frame.frame)]));
  drawBar(state.index, colorOf("--accent"));
}

function render() {
  const code = shownCode();
  for (const name of OVERLAYS) {
    state.overlays[name] = $(name).checked;
  }
  stage.draw(state, code);
  showCode(code);
  showDecoder();
  $("legend").hidden = !state.overlays.cost;
  $("zoom").textContent = `${Math.round(100 * stage.zoom)}%`;
  $("play").textContent = state.playing ? "Pause" : "Play";
  $("progress").value = state.decoded;
}

function speak() {
  $("spoken").textContent = `${$("code-title").textContent}. ${$("code").innerText}`;
}

function showFrameFacts(frame) {
  $("frame-facts").textContent =
    `Frame ${frame.frame}: ${sizeText(frame.bytes)}, ${frame.width}\u00d7${frame.height}, ` +
    `${counted(frame.codes, "code")}, ${counted(frame.clears, "clear")}, ` +
    `${frame.bits_per_pixel} bits a pixel, ${frame.transparent_percent}% transparent`;
  $("chart").ariaValueNow = frame.frame;
  $("chart").ariaValueText = $("frame-facts").textContent;
  $("no-detail").hidden = details.has(frame.frame);
  $("no-detail").textContent = "This frame is left out, to keep the page small. " +
                               `A page made with --frame ${frame.frame} starts here.`;
}

async function selectFrame(wanted) {
  const index = (state.index = clamp(wanted, 0, frames.length - 1));
  const detail = details.get(frames[index].frame);
  showFrameFacts(frames[index]);
  drawChart();
  const scene = detail ? await Scene.load(frames[index], detail) : null;
  if (index === state.index) {
    Object.assign(state, { scene, decoded: scene?.codes.count ?? 0, playing: null });
    $("progress").max = state.decoded;
    for (const id of ["rewind", "back", "play", "step", "progress"]) {
      $(id).disabled = state.decoded === 0;
    }
    render();
    document.body.dataset.frame = frames[index].frame;
  }
}

function seek(decoded, playing = null) {
  const codes = state.scene?.codes;
  Object.assign(state, { decoded: clamp(decoded, 0, codes?.count ?? 0), pointer: null, playing });
  const place = codes?.place(codes.start[state.decoded]);
  if (place) {
    stage.reveal(place);
  }
  render();
}

// Going on from the end starts again.
function nextToDecode() {
  return state.decoded === state.scene?.codes.count ? 0 : state.decoded;
}

function togglePlay() {
  if (state.playing || !state.scene) {
    return seek(state.decoded);
  }
  const run = { at: nextToDecode(), time: performance.now() };
  const tick = () => {
    if (state.playing === run) {
      const now = performance.now();
      run.at += ($("speed").value * (now - run.time)) / 1000;
      run.time = now;
      seek(Math.floor(run.at), run.at < state.scene.codes.count ? run : null);
      requestAnimationFrame(tick);
    }
  };
  state.playing = run;
  tick();
}

function point(pixel) {
  const isOnCanvas = pixel && pixel.x >= 0 && pixel.x < summary.width && pixel.y >= 0 &&
                     pixel.y < summary.height;
  state.pointer = isOnCanvas && !state.playing ? pixel : null;
  render();
}

function movePointer(dx, dy) {
  const from = state.pointer ?? stage.pixelAt($("stage").clientWidth / 2,
                                              $("stage").clientHeight / 2);
  const pixel = { x: clamp(from.x + dx, 0, summary.width - 1),
                  y: clamp(from.y + dy, 0, summary.height - 1) };
  stage.reveal(pixel);
  point(pixel);
}

function zoom(direction) {
  if (direction === 0) {
    stage.fit();
  } else {
    stage.zoomBy(direction, state.pointer);
  }
  render();
}

function decodeToPointer() {
  if (state.pointer && shownCode() >= 0) {
    Object.assign(state, { decoded: shownCode() + 1 });
    render();
  }
}

function setDark(isDark) {
  document.documentElement.classList.toggle("dark", isDark);
  drawChart();
  render();
}

const ACTIONS = {
  rewind: () => seek(0),
  back: () => seek(state.decoded - 1),
  step: () => seek(nextToDecode() + 1),
  play: togglePlay,
  "zoom-in": () => zoom(1),
  "zoom-out": () => zoom(-1),
  zoom: () => zoom(0),
  theme: () => setDark(!document.documentElement.classList.contains("dark")),
};

const stepFrame = (step) => () => selectFrame(state.index + step);
const stepPointer = (dx, dy) => ({ shiftKey }) =>
  movePointer(dx * (shiftKey ? 10 : 1), dy * (shiftKey ? 10 : 1));

// By the element that has the focus, and then for anywhere.
const KEYS = {
  chart: {
    ArrowLeft: stepFrame(-1), ArrowRight: stepFrame(1), ArrowDown: stepFrame(-1),
    ArrowUp: stepFrame(1), PageDown: stepFrame(-10), PageUp: stepFrame(10),
    Home: stepFrame(-Infinity), End: stepFrame(Infinity),
  },
  stage: {
    ArrowLeft: stepPointer(-1, 0), ArrowRight: stepPointer(1, 0), ArrowUp: stepPointer(0, -1),
    ArrowDown: stepPointer(0, 1), Home: ACTIONS.rewind, End: () => seek(Infinity),
    Enter: decodeToPointer, " ": togglePlay, Escape: () => point(null),
  },
  anywhere: {
    "[": stepFrame(-1), "]": stepFrame(1), ",": ACTIONS.back, ".": ACTIONS.step, p: togglePlay,
    "+": ACTIONS["zoom-in"], "=": ACTIONS["zoom-in"], "-": ACTIONS["zoom-out"], 0: ACTIONS.zoom,
    t: ACTIONS.theme,
    ...Object.fromEntries(OVERLAYS.map((name, k) => [k + 1, () => $(name).click()])),
  },
};

function onKey(event) {
  const action = KEYS[event.target.id]?.[event.key] ?? KEYS.anywhere[event.key.toLowerCase()];
  if (action && !event.ctrlKey && !event.metaKey && event.target !== $("speed")) {
    event.preventDefault();
    action(event);
    speak();
  }
}

function onStagePointer(event) {
  if (event.buttons === 1 && event.type === "pointermove") {
    stage.pan(event.movementX, event.movementY);
  }
  point(stage.pixelAt(event.offsetX, event.offsetY));
}

function onChartPointer(event) {
  if (event.buttons === 1) {
    selectFrame(Math.floor((event.offsetX / $("chart").clientWidth) * frames.length));
  }
}

// A plain wheel is left to scroll the page, unless the picture has been clicked.
function onWheel(event) {
  if (event.ctrlKey || document.activeElement === $("stage")) {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1 : -1);
  }
}

function listen() {
  Object.entries(ACTIONS).forEach(([id, action]) => ($(id).onclick = action));
  OVERLAYS.forEach((name) => ($(name).onchange = render));
  $("progress").oninput = () => seek(+$("progress").value);
  $("chart").onpointerdown = $("chart").onpointermove = onChartPointer;
  $("stage").onpointerdown = $("stage").onpointermove = onStagePointer;
  $("stage").onpointerleave = (event) => event.pointerType === "mouse" && point(null);
  $("stage").ondblclick = decodeToPointer;
  $("stage").addEventListener("wheel", onWheel, { passive: false });
  addEventListener("keydown", onKey);
  const resize = new ResizeObserver(() => {
    stage.pan(0, 0);
    drawChart();
    render();
  });
  resize.observe($("stage-box"));
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  prefersDark.onchange = () => setDark(prefersDark.matches);
  setDark(prefersDark.matches);
}

function coverageText() {
  const numbers = [...details.keys()];
  const [first, last] = [numbers[0], numbers.at(-1)];
  const kept = numbers.length === 1 && new Codes(frames[state.index], details.get(first).codes);
  const isPart = kept && kept.count < kept.frame.codes;
  const charted = frames.length < summary.frame_count
    ? ` The chart has frames ${frames[0].frame} to ${frames.at(-1).frame}.` : "";
  const covered =
    numbers.length === 0 ? "no frame"
    : isPart ? `the first ${counted(kept.count, "code")} of frame ${first}`
    : numbers.length === summary.frame_count ? "every frame"
    : first === last ? `frame ${first}` : `frames ${first} to ${last}`;
  return `Code-level detail for ${covered}.${charted}`;
}

// Controls and marks that reorder text are shown as escapes.
function visible(text) {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
                      (character) => `\\x${character.codePointAt(0).toString(16).padStart(2, 0)}`);
}

function showFile() {
  $("name").textContent = visible(summary.file);
  document.title = `${visible(summary.file)} \u2013 lzgif`;
  $("facts").textContent = `${summary.width}\u00d7${summary.height}, ` +
                           `${counted(summary.frame_count, "frame")}, ${sizeText(summary.bytes)}`;
  $("coverage").textContent = coverageText();
  $("ramp").style.background = `linear-gradient(to right, ${RAMP.map((c) => `rgb(${c})`)})`;
  Object.assign($("chart"), { ariaValueMin: frames[0].frame, ariaValueMax: frames.at(-1).frame });
  for (const [key, [label, color]] of Object.entries(PARTS).filter(([k]) => summary.parts[k])) {
    const slice = $("parts").appendChild(painted("", color));
    slice.style.flex = summary.parts[key];
    $("part-list").append(
      element("li", "", painted("key", color), `${label} ${sizeText(summary.parts[key])}`));
  }
  $("findings").append(
    ...summary.faults.map(({ frame, offset, offset_bit: bit, text }) =>
      element("li", "fault", `Fault in frame ${frame}, at byte ${offset}, bit ${bit}: ${text}`)),
    ...summary.findings.map(({ text }) => element("li", "", text)),
    ...summary.comments.map((text) => element("li", "", `Comment: ${visible(text)}`)));
}

state.index = Math.max(frames.findIndex((frame) => details.has(frame.frame)), 0);
showFile();
listen();
stage.fit();
selectFrame(state.index);
