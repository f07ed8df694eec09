// The chart of each frame's bytes, on a canvas that counts in CSS pixels.
/* exported drawBars, scaleTopFor */

/**
 * @typedef {object} Bar
 * @property {number} bytes
 * @property {string} text  Its value.
 * @property {string} color
 * @property {boolean} isSelected
 */

// Room above the tallest bar, for its value.
const CHART_HEADROOM = 14;
const BAR_SHARE = 0.86;

/** The least round number that is not under it, and has a round half. @param {number} bytes */
function scaleTopFor(bytes) {
  const unit = 10 ** Math.max(Math.floor(Math.log10(bytes)), 1);
  return unit * ([1, 1.4, 2, 3, 4, 6, 8].find((step) => step * unit >= bytes) ?? 10);
}

/**
 * The selected frame's first and then the tallest, for as long as they keep clear of all else.
 * @param {CanvasRenderingContext2D} context
 * @param {Bar[]} bars
 * @param {(bytes: number) => number} yOf
 */
function drawValues(context, bars, yOf) {
  const width = context.canvas.clientWidth;
  const step = width / bars.length;
  const order = bars.map((bar, index) => ({ ...bar, index }));
  order.sort((a, b) => Number(b.isSelected) - Number(a.isSelected) || b.bytes - a.bytes);
  /** @type {number[][]} */
  const taken = [];
  for (const { text, bytes, index, isSelected } of order.slice(0, width / 16)) {
    const size = context.measureText(text).width;
    const middle = (index + BAR_SHARE / 2) * step;
    const left = Math.min(Math.max(middle - size / 2, 0), width - size);
    const under = bars.slice(left / step, (left + size) / step + 1);
    const isClear = taken.every(([from, to]) => left > to + 6 || left + size < from - 6) &&
                    under.every((bar) => yOf(bar.bytes) > yOf(bytes) - 3);
    if (isClear || isSelected) {
      taken.push([left, left + size]);
      context.fillText(text, left, yOf(bytes) - 3);
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Bar[]} bars
 * @param {number} top  Of the scale, in bytes.
 * @param {(name: string) => string} colorOf
 */
function drawBars(context, bars, top, colorOf) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const step = width / bars.length;
  /** @param {number} bytes */
  const yOf = (bytes) => height - Math.max((bytes / top) * (height - CHART_HEADROOM), 2);
  /** @param {number} index @param {number} y @param {string} color */
  const fillBar = (index, y, color) => {
    context.fillStyle = color;
    context.fillRect(index * step, y, Math.max(step * BAR_SHARE, 1), height - y);
  };
  const selected = bars.findIndex(({ isSelected }) => isSelected);
  fillBar(selected, 0, colorOf("--well"));
  context.fillStyle = colorOf("--line");
  for (const bytes of [top, top / 2]) context.fillRect(0, Math.round(yOf(bytes)), width, 1);
  bars.forEach(({ bytes, color }, index) => fillBar(index, yOf(bytes), color));
  fillBar(selected, yOf(bars[selected].bytes), colorOf("--accent"));
  Object.assign(context, { fillStyle: colorOf("--ink"), font: "11px system-ui, sans-serif" });
  drawValues(context, bars, yOf);
}
