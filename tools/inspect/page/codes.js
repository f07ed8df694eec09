// A frame's codes, as the decoder reported them. The page adds up lengths and widths, spells out a
// string by following its entries, and shows the finished picture as far as the codes have got.

const KINDS = ["clear", "end", "literal", "string", "KwKwK"];
const [CLEAR, END, LITERAL] = [0, 1, 2];
const DICTIONARY_SIZE = 4096;

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}

function wordsOf(base64) {
  const bytes = bytesOf(base64);
  const view = new DataView(bytes.buffer);
  return Uint32Array.from({ length: bytes.length / 4 }, (_, i) => view.getUint32(4 * i, true));
}

// The rows of a frame in the order in which they are stored.
function storedRows(frame) {
  const passes = frame.interlaced ? [[0, 8], [4, 8], [2, 4], [1, 2]] : [[0, 1]];
  const rows = [];
  for (const [first, step] of passes) {
    for (let y = first; y < frame.height; y += step) {
      rows.push(y);
    }
  }
  return rows;
}

class Codes {
  constructor(frame, base64) {
    this.frame = frame;
    this.words = wordsOf(base64);
    this.count = this.words.length;
    this.firstEntry = 2 ** frame.min_code_size + 2;
    this.rows = storedRows(frame);
    this.turnOfRow = [];
    this.rows.forEach((y, turn) => (this.turnOfRow[y] = turn));
    this.start = new Uint32Array(this.count + 1);
    this.bit = new Uint32Array(this.count + 1);
    // After each code, the number of the next entry; and the first code since the last clear.
    this.next = new Uint16Array(this.count);
    this.cycle = new Uint32Array(this.count);
    this.firstIndex = new Uint8Array(this.count);
    this.clears = [];
    this.addUp();
  }

  addUp() {
    let next = this.firstEntry;
    let cycle = 0;
    for (let i = 0; i < this.count; i++) {
      this.start[i + 1] = this.start[i] + this.length(i);
      this.bit[i + 1] = this.bit[i] + this.width(i);
      if (this.kind(i) === CLEAR) {
        next = this.firstEntry;
        cycle = i + 1;
        this.clears.push(i);
      }
      next += this.hasEntry(i);
      this.next[i] = next;
      this.cycle[i] = cycle;
      this.firstIndex[i] = this.kind(i) > LITERAL ? this.firstIndex[this.sourceOf(i).code]
                                                  : this.value(i);
    }
  }

  value(i) { return this.words[i] & 0xfff; }
  length(i) { return (this.words[i] >>> 12) & 0xfff; }
  width(i) { return (this.words[i] >>> 24) & 0xf; }
  kind(i) { return (this.words[i] >>> 28) & 0x7; }
  hasEntry(i) { return this.words[i] >>> 31; }

  // Where an entry was learned, as code i knows it. Each code of a cycle opens the next entry with
  // its string, and the code after it adds that entry, with one more index.
  origin(i, entry) {
    const opener = this.cycle[i] + entry - this.firstEntry;
    return { code: opener, start: this.start[opener], length: this.length(opener) + 1 };
  }

  sourceOf(i) {
    return this.kind(i) > LITERAL ? this.origin(i, this.value(i)) : null;
  }

  // An entry's indexes, or a literal's, as code i knows them.
  spell(i, value) {
    const backwards = [];
    while (value >= this.firstEntry) {
      const opener = this.origin(i, value).code;
      backwards.push(this.firstIndex[opener + 1]);
      value = this.value(opener);
    }
    return [value & 0xff, ...backwards.reverse()];
  }

  indexes(i) {
    return this.length(i) > 0 ? this.spell(i, this.value(i)) : [];
  }

  // The first code after code i, going round, that passes the test; or -1.
  following(i, test) {
    for (let step = 1; step <= this.count; step++) {
      if (test((i + step) % this.count)) {
        return (i + step) % this.count;
      }
    }
    return -1;
  }

  // Whether they are all here, and still leave pixels without a code.
  endsEarly() {
    const { width, height, codes } = this.frame;
    return this.count === codes && this.start[this.count] < width * height;
  }

  // On the canvas, or null past the frame's last pixel.
  place(position) {
    const { x, y, width } = this.frame;
    const row = this.rows[Math.floor(position / width)];
    return row === undefined ? null : { x: x + (position % width), y: y + row };
  }

  // The code that draws a pixel of the canvas, or -1.
  at(x, y) {
    const column = x - this.frame.x;
    const position = this.turnOfRow[y - this.frame.y] * this.frame.width + column;
    if (column < 0 || column >= this.frame.width || !(position < this.start[this.count])) {
      return -1;
    }
    let [low, high] = [0, this.count - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      [low, high] = this.start[middle] <= position ? [middle, high] : [low, middle - 1];
    }
    return low;
  }

  // Calls visit(x, y, count) for each row's part of a stretch of the stream.
  eachSpan(start, length, visit) {
    const end = Math.min(start + length, this.frame.width * this.frame.height);
    while (start < end) {
      const count = Math.min(end - start, this.frame.width - (start % this.frame.width));
      const { x, y } = this.place(start);
      visit(x, y, count);
      start += count;
    }
  }
}
