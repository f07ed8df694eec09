// What a code does, in words.
/* exported runsOf, sentenceFor */

/**
 * @typedef {object} CodeFacts
 * @property {"clear" | "end" | "literal" | "string" | "KwKwK"} kind
 * @property {number} value
 * @property {number} length
 * @property {number} width
 * @property {number} nextWidth  Of the code after it, or its own if there is none.
 * @property {number} entry  The one that it adds, or 0.
 * @property {boolean} isFirst  Since a clear code, or of all.
 */

/** @param {number[]} indexes */
function runsOf(indexes) {
  /** @type {{ index: number, count: number }[]} */
  const runs = [];
  for (const index of indexes) {
    const last = runs.at(-1);
    if (last?.index === index) last.count++;
    else runs.push({ index, count: 1 });
  }
  return runs;
}

/** @param {CodeFacts} code */
function meaningOf({ kind, value, length }) {
  return {
    clear: `${value} is the clear code. It empties the dictionary.`,
    end: `${value} is the end code. The frame\u2019s data ends here.`,
    literal: `${value} is a literal. It draws one pixel, of index ${value % 256}.`,
    string: `${value} names entry ${value}, and draws its ${length} pixels.`,
    KwKwK: `${value} names the very entry that it adds, and draws its ${length} pixels.`,
  }[kind];
}

/** @param {CodeFacts} code */
function additionOf({ kind, length, entry, isFirst }) {
  if (length === 0) return "";
  if (entry === 0) {
    return `It adds no entry, as ${isFirst ? "no string is before it" : "the dictionary is full"}.`;
  }
  return kind === "KwKwK"
    ? `Entry ${entry} is the string before, and that string\u2019s first index again.`
    : `It adds entry ${entry}: the string before, and this one\u2019s first index.`;
}

/** @param {CodeFacts} code */
function changeOfWidth({ width, nextWidth }) {
  if (nextWidth === width) return "";
  return nextWidth < width
    ? `Codes go back to ${nextWidth} bits.`
    : `The next entry will not fit ${width} bits, so the next code has ${nextWidth}.`;
}

/** @param {CodeFacts} code */
function sentenceFor(code) {
  return [meaningOf(code), additionOf(code), changeOfWidth(code)].filter(Boolean).join(" ");
}
