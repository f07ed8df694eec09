// The picture with its zoom and overlays.

const RAMP = [[4, 4, 16], [52, 20, 104], [136, 36, 112], [212, 72, 72], [248, 152, 32],
              [252, 248, 176]];
const [LOWEST_OCTAVE, OCTAVES] = [-4, 8];
const ZOOMS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48];
// From here on there is room for a line between strings; below, they are shaded by turns.
const ZOOM_FOR_LINES = 6;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const colorOf = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);

function heatOf(bits) {
  const place = clamp((Math.log2(bits) - LOWEST_OCTAVE) / OCTAVES, 0, 1) * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return [...RAMP[below].map((low, k) => low + (place - below) * (RAMP[below + 1][k] - low)), 255];
}

function newCanvas(width, height) {
  return Object.assign(document.createElement("canvas"), { width, height });
}

async function loadPng(base64) {
  const image = new Image();
  image.src = `data:image/png;base64,${base64}`;
  await image.decode();
  return image;
}

// A context that counts in CSS pixels, on a cleared canvas as sharp as the screen.
function freshContext(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.imageSmoothingEnabled = false;
  return context;
}

// One frame's picture and codes, and the layers that are made from them when first needed.
class Scene {
  static async load(frame, detail) {
    const scene = new Scene();
    scene.codes = new Codes(frame, detail.codes);
    scene.picture = await loadPng(detail.picture);
    scene.palette = bytesOf(detail.palette);
    scene.transparent = detail.transparent;
    scene.layers = {};
    return scene;
  }

  // As CSS, or null for the transparent one. An index past the palette is black.
  colorOf(index) {
    const rgb = this.palette.subarray(3 * index, 3 * index + 3);
    return index === this.transparent ? null : `rgb(${rgb.length === 3 ? rgb : "0,0,0"})`;
  }

  // paint(code, position) gives a pixel's RGBA, or null.
  paintLayer(paint) {
    const { codes } = this;
    const { width, height } = this.picture;
    const image = new ImageData(width, height);
    for (let i = 0; i < codes.count; i++) {
      let position = codes.start[i];
      codes.eachSpan(position, codes.length(i), (left, y, count) => {
        for (let x = left; x < left + count; x++, position++) {
          const color = x < width && y < height && paint(i, position);
          if (color) {
            image.data.set(color, 4 * (y * width + x));
          }
        }
      });
    }
    const canvas = newCanvas(width, height);
    canvas.getContext("2d").putImageData(image, 0, 0);
    return canvas;
  }

  layer(name) {
    const { codes } = this;
    const heats = new Map();
    const shades = [[0, 0, 0, 110], [255, 255, 255, 90]];
    const checks = [[236, 72, 200, 190], [190, 40, 160, 190]];
    const spelt = { code: -1, indexes: [] };
    const painters = {
      cost(i) {
        const bits = codes.width(i) / codes.length(i);
        return heats.get(bits) ?? heats.set(bits, heatOf(bits)).get(bits);
      },
      strings: (i) => shades[i % 2],
      holes: (i, position) => {
        if (spelt.code !== i) {
          Object.assign(spelt, { code: i, indexes: codes.indexes(i) });
        }
        const isHole = spelt.indexes[position - codes.start[i]] === this.transparent;
        return isHole && checks[position % 2];
      },
    };
    return (this.layers[name] ??= this.paintLayer(painters[name]));
  }
}

class Stage {
  constructor(canvas, width, height) {
    Object.assign(this, { canvas, width, height });
    this.fit();
  }

  fit() {
    const { clientWidth, clientHeight } = this.canvas;
    const most = Math.min(clientWidth / this.width, clientHeight / this.height);
    this.zoom = most >= 2 ? Math.min(Math.floor(most), ZOOMS.at(-1)) : most;
    this.left = this.top = 0;
    this.isFitted = true;
    this.pan(0, 0);
  }

  // A zoom that was chosen stays.
  resize() {
    return this.isFitted ? this.fit() : this.pan(0, 0);
  }

  // A finger is left to scroll the page, unless there is a picture to pan.
  touchAction() {
    const hasRoom = (side, room) => side * this.zoom <= room + 1;
    return !hasRoom(this.height, this.canvas.clientHeight) ? "none"
         : !hasRoom(this.width, this.canvas.clientWidth) ? "pan-y pinch-zoom" : "manipulation";
  }

  // A picture that fits stays in the middle, and a larger one leaves no gap at an edge.
  pan(dx, dy) {
    const limit = (at, room) => Math.round(room > 0 ? room / 2 : clamp(at, room, 0));
    this.left = limit(this.left + dx, this.canvas.clientWidth - this.width * this.zoom);
    this.top = limit(this.top + dy, this.canvas.clientHeight - this.height * this.zoom);
  }

  // The pixel keeps its place on the screen.
  zoomBy(direction, pixel) {
    const old = this.zoom;
    const next = direction > 0 ? ZOOMS.find((z) => z > old) : ZOOMS.findLast((z) => z < old);
    const { x, y } = pixel ?? this.pixelAt(this.canvas.clientWidth / 2,
                                           this.canvas.clientHeight / 2);
    this.zoom = next ?? old;
    this.isFitted = false;
    this.pan((x + 0.5) * (old - this.zoom), (y + 0.5) * (old - this.zoom));
  }

  pixelAt(left, top) {
    return { x: Math.floor((left - this.left) / this.zoom),
             y: Math.floor((top - this.top) / this.zoom) };
  }

  reveal({ x, y }) {
    const shift = (at, room) => clamp(at, 20, room - 20) - at;
    this.pan(shift(this.left + (x + 0.5) * this.zoom, this.canvas.clientWidth),
             shift(this.top + (y + 0.5) * this.zoom, this.canvas.clientHeight));
  }

  box(x, y, width, height) {
    const { left, top, zoom } = this;
    return [left + x * zoom, top + y * zoom, width * zoom, height * zoom];
  }

  pathOf(codes, start, length) {
    const path = new Path2D();
    codes.eachSpan(start, length, (x, y, count) => path.rect(...this.box(x, y, count, 1)));
    return path;
  }

  // With a dark edge, so that it shows on any picture.
  stroke(path, color, dashes = []) {
    const { context } = this;
    for (const [style, lineWidth] of [["#000b", 3.5], [color, 1.5]]) {
      Object.assign(context, { strokeStyle: style, lineWidth });
      context.setLineDash(style === color ? dashes : []);
      context.stroke(path);
    }
  }

  drawBoundaries(codes, decoded) {
    const first = this.pixelAt(0, 0);
    const last = this.pixelAt(this.canvas.clientWidth, this.canvas.clientHeight);
    const left = Math.max(first.x, codes.frame.x);
    const lines = new Path2D();
    for (let y = first.y; y <= last.y; y++) {
      for (let i = codes.at(left, y); i >= 0 && i < decoded; i++) {
        const end = codes.place(codes.start[i + 1]);
        if (end?.y !== y || end.x > last.x) {
          break;
        }
        const [x, top] = this.box(end.x, y, 0, 0);
        lines.rect(x, top + 1, 1, this.zoom - 2);
      }
    }
    Object.assign(this.context, { fillStyle: "#fff", shadowColor: "#000", shadowOffsetX: 1 });
    this.context.fill(lines);
    this.context.shadowColor = "transparent";
  }

  drawPixels(scene, decoded, overlays) {
    const { context } = this;
    const { codes } = scene;
    const whole = this.box(0, 0, this.width, this.height);
    context.drawImage(scene.picture, ...whole);
    const hasLines = this.zoom >= ZOOM_FOR_LINES;
    for (const name of ["cost", "holes", ...(hasLines ? [] : ["strings"])]) {
      if (overlays[name]) {
        context.drawImage(scene.layer(name), ...whole);
      }
    }
    if (overlays.strings && hasLines) {
      this.drawBoundaries(codes, decoded);
    }
    if (decoded < codes.count) {
      Object.assign(context, { fillStyle: colorOf("--well"), globalAlpha: 0.9 });
      context.fill(this.pathOf(codes, codes.start[decoded], Infinity));
      context.globalAlpha = 1;
    }
  }

  drawClears(codes, decoded) {
    const marks = new Path2D();
    const rows = new Set();
    for (const i of codes.clears.filter((i) => i > 0 && i < decoded)) {
      const place = codes.place(codes.start[i]);
      if (place) {
        const [x, y] = this.box(place.x, place.y + 0.5, 0, 0);
        marks.addPath(new Path2D(`M${x - 4} ${y - 5} l8 5 l-8 5 z`));
        rows.add(place.y);
      }
    }
    this.context.fillStyle = "#ffd54080";
    rows.forEach((y) => this.context.fillRect(
      ...this.box(codes.frame.x, y, codes.frame.width, 0).slice(0, 3), 1));
    this.stroke(marks, "#ffd540");
  }

  // Tints the pixels that no code draws, and points at the first.
  drawEndOfData(codes) {
    const { context } = this;
    const position = codes.start[codes.count];
    const place = codes.place(position);
    context.fillStyle = "#e0303066";
    context.fill(this.pathOf(codes, position, Infinity));
    const [x, y] = this.box(place.x, place.y, 0, 0);
    this.stroke(new Path2D(`M${x} ${y} l-6 14 h12 z`), "#ff6b6b");
    const text = "The data ends here";
    context.font = "600 12px system-ui, sans-serif";
    const width = context.measureText(text).width + 12;
    const left = clamp(x - width / 2, 0, this.canvas.clientWidth - width);
    const top = y + 36 > this.canvas.clientHeight ? y - 24 : y + 16;
    context.fillStyle = "#b3261e";
    context.fillRect(left, top, width, 20);
    context.fillStyle = "#fff";
    context.fillText(text, left + 6, top + 14);
  }

  drawString(codes, i) {
    const source = codes.sourceOf(i);
    const [from, to] = [source && codes.place(source.start), codes.place(codes.start[i])];
    if (from && to) {
      const ends = [from, to].map(({ x, y }) => this.box(x + 0.5, y + 0.5, 0, 0).slice(0, 2));
      this.stroke(new Path2D(`M${ends[0]} L${ends[1]}`), colorOf("--source"), [4, 4]);
      this.stroke(this.pathOf(codes, source.start, source.length), colorOf("--source"));
    }
    this.stroke(this.pathOf(codes, codes.start[i], codes.length(i)), colorOf("--string"));
  }

  outline(x, y, width, height, color, dashes) {
    const path = new Path2D();
    path.rect(...this.box(x, y, width, height));
    this.stroke(path, color, dashes);
  }

  draw({ scene, decoded, pointer, overlays }, shownCode) {
    this.context = freshContext(this.canvas);
    this.canvas.style.touchAction = this.touchAction();
    if (!scene) {
      return;
    }
    const { codes } = scene;
    this.drawPixels(scene, decoded, overlays);
    if (overlays.clears) {
      this.drawClears(codes, decoded);
    }
    if (overlays.rectangle) {
      const { x, y, width, height } = codes.frame;
      this.outline(x, y, width, height, "#fff", [6, 4]);
    }
    if (codes.endsEarly()) {
      this.drawEndOfData(codes);
    }
    if (shownCode >= 0) {
      this.drawString(codes, shownCode);
    }
    if (pointer) {
      this.outline(pointer.x, pointer.y, 1, 1, "#fff");
    }
  }
}
