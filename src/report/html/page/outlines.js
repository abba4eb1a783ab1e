// Products in plan, as `../outlines.rs` packed them.

import { colour } from "./elements.js";
import { numberReader, signed } from "./numbers.js";

/** @import { Camera } from "./camera.js" */
/** @import { Lettering } from "./lettering.js" */

/**
 * @typedef {object} Outline
 * @property {number} kind An index into `KINDS`.
 * @property {[number, number][][]} rings They enclose it under the nonzero rule.
 * @property {Box} box
 */

/**
 * In the order of `Kind` in `src/semantic/figures`. Those with a name are in the legend. A broad one at fault is only
 * tinted, so that what stands on it can be seen.
 */
export const KINDS = [
  { name: "Floor", isBroad: true, fill: "#eceef0", line: "#c3c9d0" },
  { name: "Room", isBroad: true, fill: "#fbf8ee", line: "#dcd5c0" },
  { name: "Roof, beam or ceiling", isBroad: true, fill: "transparent", line: "#8793a066" },
  { name: "", fill: "#ffffffb0", line: "#7c8792" },
  { name: "", fill: "#ffffff", line: "#566270" },
  { name: "Wall", fill: "#5d6875", line: "#39434f" },
  { name: "Door", fill: "#ead9bd", line: "#9a7b4a" },
  { name: "Window", fill: "#cfe7f3", line: "#4d8aa8" },
  { name: "", fill: "transparent", line: "#7c8792" },
];

/** @type {Map<Sheet, Outline[]>} */
const unpackedOutlines = new Map();

/**
 * They are unpacked when they are first needed.
 * @param {Sheet} sheet
 */
export function outlinesOf(sheet) {
  const outlines = unpackedOutlines.get(sheet) ?? (sheet.outlines ? unpackOutlines(sheet.outlines) : []);
  unpackedOutlines.set(sheet, outlines);
  return outlines;
}

/**
 * @param {PackedOutlines} packed
 * @returns {Outline[]}
 */
function unpackOutlines({ origin, step, count, numbers }) {
  const next = numberReader(numbers);
  let [x, y] = [0, 0];
  /** @returns {[number, number]} */
  const corner = () => {
    x += signed(next());
    y += signed(next());
    return [origin[0] + x * step, origin[1] + y * step];
  };
  return Array.from({ length: count }, () => {
    const kind = next();
    const rings = Array.from({ length: next() }, () => Array.from({ length: next() }, corner));
    return { kind, rings, box: union(rings.flat().map(([x, y]) => [x, y, x, y])) };
  });
}

/**
 * @param {Box[]} boxes At least one.
 * @returns {Box}
 */
export function union(boxes) {
  return boxes.reduce((a, b) => [
    Math.min(a[0], b[0]),
    Math.min(a[1], b[1]),
    Math.max(a[2], b[2]),
    Math.max(a[3], b[3]),
  ]);
}

/**
 * @param {Outline} outline
 * @param {number[]} place
 */
export function covers({ rings }, [x, y]) {
  let winding = 0;
  for (const ring of rings) {
    ring.forEach(([x1, y1], index) => {
      const [x2, y2] = ring[(index + 1) % ring.length];
      if (y1 <= y !== y2 <= y && x < x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)) winding += y2 > y1 ? 1 : -1;
    });
  }
  return winding !== 0;
}

/**
 * Where a marker or a name belongs: the middle of the widest stretch that the outline covers, halfway up its box.
 * @param {Outline} outline
 * @returns {[number, number]}
 */
export function anchor(outline) {
  const [left, bottom, right, top] = outline.box;
  const y = (bottom + top) / 2;
  const crossings = outline.rings.flatMap((ring) =>
    ring.flatMap(([x1, y1], index) => {
      const [x2, y2] = ring[(index + 1) % ring.length];
      return y1 <= y !== y2 <= y ? [x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)] : [];
    }),
  );
  crossings.sort((a, b) => a - b);
  const stretches = crossings
    .slice(1)
    .map((end, index) => ({ x: (crossings[index] + end) / 2, width: end - crossings[index] }));
  const widest = stretches.sort((a, b) => b.width - a.width).find(({ x }) => covers(outline, [x, y]));
  return [widest?.x ?? (left + right) / 2, y];
}

/**
 * Makes an outline the pen's path, if it is in view.
 * @param {CanvasRenderingContext2D} pen
 * @param {Outline} outline
 * @param {Camera} camera
 */
function trace(pen, { rings, box }, camera) {
  if (!camera.seesBox(box)) return false;
  pen.beginPath();
  for (const ring of rings) {
    ring.forEach(([x, y], index) => (index ? pen.lineTo : pen.moveTo).call(pen, camera.across(x), camera.down(y)));
    pen.closePath();
  }
  return true;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Sheet} sheet
 * @param {Camera} camera
 */
export function drawOutlines(pen, sheet, camera) {
  Object.assign(pen, { lineWidth: camera.width < 200 ? 0.3 : 0.75, lineJoin: "round" });
  for (const outline of outlinesOf(sheet)) {
    if (!trace(pen, outline, camera)) continue;
    pen.fillStyle = KINDS[outline.kind].fill;
    pen.strokeStyle = KINDS[outline.kind].line;
    pen.fill();
    pen.stroke();
  }
}

/**
 * @param {Lettering} lettering
 * @param {Sheet} sheet
 * @param {Camera} camera
 */
export function writeRoomNames(lettering, sheet, camera) {
  const fill = colour("muted");
  for (const [index, name] of sheet.outlines?.labels ?? []) {
    const outline = outlinesOf(sheet)[index];
    const widest = (outline.box[2] - outline.box[0]) * camera.scale;
    if (widest < 20 || !camera.seesBox(outline.box)) continue;
    const [x, y] = anchor(outline);
    // The anchor itself is left to a marker.
    lettering.write([name], camera.across(x), camera.down(y) + 12, { fill, widest });
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Outline[]} outlines
 * @param {Camera} camera
 * @param {Severity} severity
 * @param {boolean} isChosen
 */
export function markOutlines(pen, outlines, camera, severity, isChosen) {
  const style = colour(severity);
  Object.assign(pen, { fillStyle: style, strokeStyle: style, lineWidth: isChosen ? 3 : 1.25, lineJoin: "round" });
  for (const outline of outlines) {
    if (!trace(pen, outline, camera)) continue;
    pen.stroke();
    pen.save();
    pen.globalAlpha *= KINDS[outline.kind].isBroad ? (isChosen ? 0.25 : 0.05) : isChosen ? 0.85 : 0.45;
    pen.fill();
    pen.restore();
  }
}
