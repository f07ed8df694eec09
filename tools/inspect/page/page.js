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
const SHOWN_ENTRIES = 5;
// In CSS pixels. A press that moves further is a drag.
const CLICK_SLOP = 5;

// A pointer that is held stays on its pixel, wherever the mouse goes.
const state = { index: 0, scene: null, decoded: 0, pointer: null, isHeld: false, overlays: {},
                playing: null, press: null };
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

// The indexes with their runs folded, and each one's colour.
function runs(indexes) {
  return runsOf(indexes).flatMap(({ index, count }) => {
    const color = state.scene.colorOf(index);
    const swatch = color ? painted("swatch", color) : element("i", "swatch hole");
    return [element("span", "run", swatch, count > 1 ? `${index}\u00d7${count}` : index), " "];
  });
}

function link(text, action) {
  return Object.assign(element("button", "link", text), { type: "button", onclick: action });
}

// The code under the pointer, or else the one that was decoded last; -1 for none.
function shownCode() {
  const { scene, pointer, decoded } = state;
  if (!scene) {
    return -1;
  }
  return pointer ? scene.codes.at(pointer.x, pointer.y) : decoded - 1;
}

function sentenceAbout(codes, i) {
  return sentenceFor({
    kind: KINDS[codes.kind(i)], value: codes.value(i), length: codes.length(i),
    width: codes.width(i), nextWidth: codes.width(Math.min(i + 1, codes.count - 1)),
    entry: codes.hasEntry(i) && codes.next[i] - 1, isFirst: codes.cycle[i] === i,
  });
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
               `at ${placeText(codes.place(source.start))}, by `,
               link(`code ${number(source.code + 1)}`, () => seek(source.code + 2))],
    length && ["Adds", codes.hasEntry(i) ? `entry ${codes.next[i] - 1}` : "no entry"],
  ];
}

function showCode(i) {
  const { scene, pointer } = state;
  const codes = scene?.codes;
  const pixel = pointer && ["Pixel", placeText(pointer), state.isHeld ? ", held" : ""];
  const bits = i < 0 ? "" : codes.value(i).toString(2).padStart(codes.width(i), "0");
  $("code-title").textContent = i < 0 ? "Code" : `Code ${number(i)}`;
  $("bits").replaceChildren(...[...bits].map((bit) => element("b", bit === "1" ? "on" : "", bit)));
  $("indexes").replaceChildren(...(i < 0 ? [] : runs(codes.indexes(i))));
  const lack = pointer ? "No code here draws it." : "There is no code to show.";
  $("sentence").textContent = i < 0 ? lack : sentenceAbout(codes, i);
  fillList($("code"), i < 0 ? [pixel] : [pixel, ...codeRows(codes, i)]);
}

function newestEntries(codes, i) {
  const count = Math.min(codes.next[i] - codes.firstEntry, SHOWN_ENTRIES);
  return Array.from({ length: count }, (_, k) => codes.next[i] - 1 - k).map((entry) =>
    element("li", "", element("span", "quiet", `Entry ${entry}`),
            element("span", "runs", ...runs(codes.spell(i, entry)))));
}

// As code i leaves it, so that the two panels agree.
function showDecoder(i) {
  const codes = state.scene?.codes;
  const entries = i < 0 ? 0 : codes.next[i] - codes.firstEntry;
  const room = i < 0 ? 1 : DICTIONARY_SIZE - codes.firstEntry;
  const widths = [];
  for (let width = frames[state.index].min_code_size + 1; width <= 12; width++) {
    widths.push(element("b", i >= 0 && width === codes.width(i) ? "on" : "", width));
  }
  $("decoder-title").textContent = i < 0 ? "Decoder" : `Decoder, after code ${number(i)}`;
  $("widths").replaceChildren(...widths);
  $("filled").style.width = `${(100 * entries) / room}%`;
  $("newest").replaceChildren(...(i < 0 ? [] : newestEntries(codes, i)));
  fillList($("decoder"), i < 0 ? [] : [
    ["Dictionary", `${number(entries)} of ${number(room)} entries`],
    ["Decoded", `${number(i + 1)} of ${number(codes.frame.codes)} codes`],
    ["Output", `${counted(codes.start[i + 1], "pixel")} from ` +
               sizeText(Math.ceil(codes.bit[i + 1] / 8))],
  ]);
}

function drawChart() {
  const faulty = new Set(summary.faults.map((fault) => fault.frame));
  const colors = Object.fromEntries(["--fault", "--bar", "--line"].map((n) => [n, colorOf(n)]));
  const bars = frames.map(({ frame, bytes }, index) => ({
    bytes, text: sizeText(bytes), isSelected: index === state.index,
    color: colors[faulty.has(frame) ? "--fault" : details.has(frame) ? "--bar" : "--line"],
  }));
  const top = scaleTopFor(Math.max(1, ...frames.map((frame) => frame.bytes)));
  $("scale").replaceChildren(...[sizeText(top), sizeText(top / 2), "0"].map(
    (text) => element("span", "", text)));
  drawBars(freshContext($("chart")), bars, top, colorOf);
}

function render() {
  const code = shownCode();
  for (const name of OVERLAYS) {
    state.overlays[name] = $(name).checked;
  }
  stage.draw(state, code);
  showCode(code);
  showDecoder(code);
  $("legend").hidden = !state.overlays.cost;
  $("zoom").textContent = `${Math.round(100 * stage.zoom)}%`;
  $("play").textContent = state.playing ? "Pause" : "Play";
  $("progress").value = state.decoded;
}

function speak() {
  $("spoken").textContent = `${$("code-title").textContent}. ${$("sentence").textContent}`;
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
                               `A page made with --frame ${frame.frame} has it.`;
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
    for (const [id, test] of Object.entries(JUMPS)) {
      $(id).disabled = !scene || scene.codes.following(0, test) < 0;
    }
    render();
    document.body.dataset.frame = frames[index].frame;
  }
}

function seek(decoded, playing = null) {
  const codes = state.scene?.codes;
  Object.assign(state, { decoded: clamp(decoded, 1, codes?.count ?? 0), pointer: null,
                         isHeld: false, playing });
  const place = codes?.place(codes.start[state.decoded - 1]);
  if (place) {
    stage.reveal(place);
  }
  render();
}

// Steps and jumps go on from the code that is shown.
const presentCode = () => (shownCode() < 0 ? state.decoded - 1 : shownCode());

// Going on from the end starts again.
function nextToDecode() {
  return presentCode() + 1 === state.scene?.codes.count ? 0 : presentCode() + 1;
}

const JUMPS = {
  "next-clear": (i) => state.scene.codes.kind(i) === CLEAR,
  "next-width": (i) => i > 0 && state.scene.codes.width(i) !== state.scene.codes.width(i - 1),
};

function jump(id) {
  if (!$(id).disabled) {
    seek(state.scene.codes.following(presentCode(), JUMPS[id]) + 1);
  }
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

function point(pixel, holds = false) {
  const isOnCanvas = pixel && pixel.x >= 0 && pixel.x < summary.width && pixel.y >= 0 &&
                     pixel.y < summary.height;
  state.pointer = isOnCanvas && !state.playing ? pixel : null;
  state.isHeld = holds && state.pointer !== null;
  render();
}

function movePointer(dx, dy) {
  const from = state.pointer ?? stage.pixelAt($("stage").clientWidth / 2,
                                              $("stage").clientHeight / 2);
  const pixel = { x: clamp(from.x + dx, 0, summary.width - 1),
                  y: clamp(from.y + dy, 0, summary.height - 1) };
  stage.reveal(pixel);
  point(pixel, true);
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
    Object.assign(state, { decoded: shownCode() + 1, isHeld: true });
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
  back: () => seek(presentCode()),
  step: () => seek(nextToDecode() + 1),
  play: togglePlay,
  "next-clear": () => jump("next-clear"),
  "next-width": () => jump("next-width"),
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
    Enter: decodeToPointer, " ": togglePlay,
  },
  anywhere: {
    "[": stepFrame(-1), "]": stepFrame(1), ",": ACTIONS.back, ".": ACTIONS.step, p: togglePlay,
    "+": ACTIONS["zoom-in"], "=": ACTIONS["zoom-in"], "-": ACTIONS["zoom-out"], 0: ACTIONS.zoom,
    c: ACTIONS["next-clear"], w: ACTIONS["next-width"], t: ACTIONS.theme,
    escape: () => point(null),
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

function pixelUnder({ clientX, clientY }) {
  const box = $("stage").getBoundingClientRect();
  return stage.pixelAt(clientX - box.left, clientY - box.top);
}

function onStageMove(event) {
  const { press } = state;
  if (press && event.buttons === 1) {
    const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
    if (press.isDrag || Math.hypot(dx, dy) > CLICK_SLOP) {
      state.press = { x: event.clientX, y: event.clientY, isDrag: true };
      stage.pan(dx, dy);
      render();
    }
  } else if (!state.isHeld) {
    point(pixelUnder(event));
  }
}

// A click holds a pixel, and another on it lets go.
function onStageUp(event) {
  const pixel = pixelUnder(event);
  const isHeld = state.isHeld && pixel.x === state.pointer.x && pixel.y === state.pointer.y;
  if (state.press && !state.press.isDrag) {
    point(pixel, !isHeld);
    speak();
  }
  state.press = null;
}

function frameUnder(event) {
  const index = Math.floor((event.offsetX / $("chart").clientWidth) * frames.length);
  return clamp(index, 0, frames.length - 1);
}

function onChartPointer(event) {
  const { frame, bytes } = frames[frameUnder(event)];
  $("chart").title = `Frame ${frame}: ${counted(bytes, "byte")}`;
  if (event.type === "click" || event.buttons === 1) {
    selectFrame(frameUnder(event));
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
  $("chart").onclick = $("chart").onpointermove = onChartPointer;
  $("stage").onpointerdown = (event) => (state.press = { x: event.clientX, y: event.clientY });
  $("stage").onpointermove = onStageMove;
  $("stage").onpointerup = onStageUp;
  $("stage").onpointerleave = (event) => state.isHeld || event.pointerType === "touch" ||
                                         point(null);
  $("stage").ondblclick = decodeToPointer;
  $("stage").addEventListener("wheel", onWheel, { passive: false });
  addEventListener("keydown", onKey);
  const resize = new ResizeObserver(() => {
    stage.resize();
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
  const [first] = numbers;
  const kept = numbers.length === 1 && new Codes(frames[state.index], details.get(first).codes);
  const isPart = kept && kept.count < kept.frame.codes;
  const charted = frames.length < summary.frame_count
    ? ` The chart has frames ${frames[0].frame} to ${frames.at(-1).frame}.` : "";
  const covered =
    numbers.length === 0 ? "no frame"
    : isPart ? `the first ${counted(kept.count, "code")} of frame ${first}`
    : numbers.length === summary.frame_count ? "every frame"
    : numbers.length === 1 ? `frame ${first}`
    : `${number(numbers.length)} frames: frame ${first}, and the costliest`;
  return `Code-level detail for ${covered}.${charted}`;
}

// Controls and marks that reorder text are shown as escapes.
function visible(text) {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
                      (character) => `\\x${character.codePointAt(0).toString(16).padStart(2, 0)}`);
}

function faultText({ frame, offset, offset_bit: bit, text }) {
  const place = frame < summary.frame_count ? `in frame ${frame}` : "after the last frame";
  return `${place}, at byte ${number(offset)}, bit ${bit}: ${text}`;
}

function showDamage([fault, ...others]) {
  const index = frames.findIndex(({ frame }) => frame === fault.frame);
  const isCut = others.length === 0 && summary.findings.some(({ name }) => name === "truncated");
  const harm = isCut ? "cut short" : "damaged";
  $("damage").append(`This file is ${harm} ${faultText(fault)}. `,
                     others.length > 0 ? `It has ${counted(others.length, "more fault")}. ` : "");
  if (index >= 0 && frames.length > 1) {
    $("damage").append(link(`Show frame ${fault.frame}`, () => selectFrame(index)));
  }
}

function showFile() {
  if (summary.faults.length > 0) {
    showDamage(summary.faults);
  }
  $("frame-range").append(...[frames[0], frames.at(-1)].slice(0, frames.length).map(
    ({ frame }) => element("span", "", `Frame ${frame}`)));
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
    ...summary.faults.map((fault) => element("li", "fault", `Fault ${faultText(fault)}`)),
    ...summary.findings.map(({ text }) => element("li", "", text)),
    ...summary.comments.map((text) => element("li", "", `Comment: ${visible(text)}`)));
}

// The details come in the order of their rank.
state.index = Math.max(frames.findIndex(({ frame }) => frame === [...details.keys()][0]), 0);
showFile();
listen();
stage.fit();
selectFrame(state.index);
