// What makes a drawing a plan: grid, scale bar, north arrow and legend.

import { roundUp } from "./camera.js";
import { colour, element } from "./elements.js";
import { KINDS, outlinesOf } from "./outlines.js";
import { report } from "./report.js";
import { amount, distance, grouped } from "./words.js";

/** @import { Camera } from "./camera.js" */

/** In pixels. */
const LEAST_GRID_SPACING = 110;
const SHORTEST_SCALE_BAR = 56;

/**
 * Lines at round coordinates, with their values along the top and the left. A small plan has no room for them.
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 */
export function drawGrid(pen, camera) {
  if (camera.width < 2.5 * LEAST_GRID_SPACING) return;
  const step = roundUp(LEAST_GRID_SPACING / camera.scale);
  const decimals = Math.min(12, Math.max(0, -Math.floor(Math.log10(step))));
  const [left, bottom, right, top] = camera.box();
  /** @type {(low: number, high: number) => number[]} */
  const multiples = (low, high) => {
    const first = Math.ceil(low / step);
    const length = Math.min(100, Math.floor(high / step) - first + 1);
    return Array.from({ length }, (_, index) => (first + index) * step + 0);
  };
  const muted = colour("muted");
  /** @type {(text: string, at: number, length: number, end: number) => void} */
  const rule = (text, at, length, end) => {
    pen.fillStyle = "#1d273314";
    pen.fillRect(at - 0.5, 0, 1, length);
    if (at < 30 || at + pen.measureText(text).width > end - 20) return;
    pen.fillStyle = muted;
    pen.strokeText(text, at + 4, 13);
    pen.fillText(text, at + 4, 13);
  };
  pen.save();
  Object.assign(pen, { font: "10.5px system-ui, sans-serif", strokeStyle: "#fffc", lineWidth: 3, lineJoin: "round" });
  for (const x of multiples(left, right))
    rule(`x ${x.toFixed(decimals)}`, camera.across(x), camera.height, camera.width);
  pen.translate(0, camera.height);
  pen.rotate(-Math.PI / 2);
  for (const y of multiples(bottom, top)) {
    rule(`y ${y.toFixed(decimals)}`, camera.height - camera.down(y), camera.width, camera.height);
  }
  pen.restore();
}

/**
 * @param {Camera} camera
 * @param {ModelFile} file
 */
export function scaleBar(camera, file) {
  const length = roundUp(SHORTEST_SCALE_BAR / camera.scale);
  const bar = element("span", "bar");
  bar.style.width = `${length * camera.scale}px`;
  return element("div", "scale", bar, distance(length, file));
}

export function northArrow() {
  const arrow = element("div", "north", element("b", "", "N"), element("span", "needle"), "model +y");
  arrow.title = "Up is the model's +y axis. True north and grid north may differ from it.";
  return arrow;
}

/** @param {Sheet} sheet */
export function legend(sheet) {
  const terrains = sheet.terrains.map((index) => report.terrains[index]);
  /** @param {"points" | "allPoints" | "triangles" | "fill" | "segments"} figure */
  const sum = (figure) => terrains.reduce((sum, terrain) => sum + terrain[figure], 0);
  /** @type {(className: string, label: string) => HTMLElement} */
  const entry = (className, label) => element("span", "entry", element("span", className), label);
  const isThinned = sum("points") < sum("allPoints");
  const kept = `${grouped(sum("points"))} of ${amount(sum("allPoints"), "point")}`;
  return element(
    "div",
    "legend",
    sum("triangles") > 0 && heightKey(sheet),
    element(
      "div",
      "symbols",
      !sheet.isSite && sum("points") > 0 && entry("point", "Point"),
      !sheet.isSite && sum("triangles") > 0 && entry("edge", "Triangle edge"),
      !sheet.isSite && sum("segments") > 0 && entry("breakline", "Breakline"),
      sum("triangles") > 0 && entry("contour", "Contour"),
      sum("fill") > 0 && entry("unsurveyed", "Not surveyed"),
      sheet.routes.length > 0 && entry("route", "Alignment"),
      ...productKey(sheet),
      entry("badge error", "Error"),
      entry("badge warning", "Warning"),
      entry("badge note", "Note"),
      isThinned && entry("simplified", `Simplified away from findings: ${kept} are drawn`),
    ),
  );
}

/** @param {Sheet} sheet */
function productKey(sheet) {
  const present = new Set(outlinesOf(sheet).map((outline) => outline.kind));
  return KINDS.filter(({ name }, kind) => name && present.has(kind)).map(({ name, fill, line }) => {
    const swatch = element("span", "product");
    Object.assign(swatch.style, { background: fill, borderColor: line });
    return element("span", "entry", swatch, name);
  });
}

/** @param {Sheet} sheet */
function heightKey({ bands: { colours, levels }, file }) {
  const swatches = colours.map((channels) => {
    const swatch = element("span", "");
    swatch.style.background = `rgb(${channels})`;
    return swatch;
  });
  // Labels that would touch are left out, but never the two ends.
  const every = Math.ceil((levels.length * (2 + Math.max(...levels.map((level) => level.length)))) / 50);
  const last = levels.length - 1;
  const labels = levels.map((level, index) => {
    const isWritten = index === last || (index % every === 0 && (index === 0 || last - index >= every));
    return element("span", "", isWritten && level);
  });
  const ramp = element("div", "ramp", element("div", "swatches", ...swatches), element("div", "levels", ...labels));
  return element("div", "heights", `Height (${report.files[file].unit})`, ramp);
}
