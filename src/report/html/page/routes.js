// Alignments in plan, with their stations, as `../routes.rs` packed them.

import { roundUp } from "./camera.js";
import { colour } from "./elements.js";
import { readingAngle } from "./lettering.js";
import { numberReader, signed } from "./numbers.js";
import { report } from "./report.js";
import { station } from "./words.js";

/** @import { Camera } from "./camera.js" */
/** @import { Lettering } from "./lettering.js" */

/** @typedef {{station: number, x: number, y: number, z: number, hasHeight: boolean}} Sample */

/** In pixels. */
const LEAST_STATION_SPACING = 70;
const TICK = 5;
/** More joints than this in view would hide the line. */
const MOST_JOINTS = 150;

export class Route {
  /** @param {PackedRoute} packed */
  constructor({ name, origin, step, samples, numbers, horizontalJoints, verticalJoints }) {
    const next = numberReader(numbers);
    const sums = [0, 0, 0, 0];
    this.name = name;
    this.horizontalJoints = horizontalJoints;
    this.verticalJoints = verticalJoints;
    /** @type {Sample[]} */
    this.samples = Array.from({ length: samples }, () => {
      for (const index of sums.keys()) sums[index] += signed(next());
      const [x, y, z] = origin.map((start, axis) => start + sums[axis + 1] * step);
      return { station: sums[0] * step, x, y, z, hasHeight: next() === 1 };
    });
  }

  /**
   * The sample that starts the piece in which a station lies.
   * @param {number} wanted
   */
  #pieceAt(wanted) {
    let [low, high] = [0, this.samples.length - 2];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.samples[middle].station <= wanted) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** @param {number} wanted A station. */
  at(wanted) {
    const index = this.#pieceAt(wanted);
    const [from, to] = [this.samples[index], this.samples[index + 1]];
    return between(from, to, (wanted - from.station) / (to.station - from.station) || 0);
  }

  /**
   * The place on it that is nearest in plan, and how far that is in space.
   * @param {number[]} position
   */
  nearest([x, y, z]) {
    let best = { ...this.samples[0], inPlan: Infinity };
    this.samples.slice(1).forEach((to, index) => {
      const from = this.samples[index];
      const [dx, dy] = [to.x - from.x, to.y - from.y];
      const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy) || 0;
      const sample = between(from, to, Math.min(1, Math.max(0, along)));
      const inPlan = Math.hypot(sample.x - x, sample.y - y);
      if (inPlan < best.inPlan) best = { ...sample, inPlan };
    });
    return { ...best, gap: Math.hypot(best.inPlan, best.z - z) };
  }
}

/**
 * @param {Sample} from
 * @param {Sample} to
 * @param {number} part
 * @returns {Sample}
 */
function between(from, to, part) {
  /** @param {"station" | "x" | "y" | "z"} key */
  const mixed = (key) => from[key] + part * (to[key] - from[key]);
  const hasHeight = from.hasHeight && to.hasHeight;
  return { station: mixed("station"), x: mixed("x"), y: mixed("y"), z: mixed("z"), hasHeight };
}

/** @type {Route[]} */
const unpackedRoutes = [];

/** @param {number} index */
export function routeAt(index) {
  return (unpackedRoutes[index] ??= new Route(report.routes[index]));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Sheet} sheet
 * @param {Camera} camera
 * @param {Lettering | null} lettering Without it, only the lines are drawn.
 */
export function drawRoutes(pen, sheet, camera, lettering) {
  const fill = colour("route");
  for (const route of sheet.routes.map(routeAt)) {
    const pieces = route.samples.slice(1).map((to, index) => [route.samples[index], to]);
    const inView = pieces.filter(([from, to]) => {
      return camera.seesBox([
        Math.min(from.x, to.x),
        Math.min(from.y, to.y),
        Math.max(from.x, to.x),
        Math.max(from.y, to.y),
      ]);
    });
    Object.assign(pen, { strokeStyle: fill, lineWidth: lettering ? 2.2 : 1, lineCap: "round" });
    pen.beginPath();
    for (const [from, to] of inView) camera.traceLine(pen, from.x, from.y, to.x, to.y);
    pen.stroke();
    if (!lettering) continue;

    drawJoints(pen, route, camera);
    const seen = route.samples.filter(({ x, y }) => camera.sees(camera.across(x), camera.down(y)));
    const middle = seen.length > 0 && route.at((seen[0].station + seen[seen.length - 1].station) / 2);
    if (middle) lettering.write([route.name], camera.across(middle.x), camera.down(middle.y) - 16, { fill });
    for (const [from, to] of inView) drawStations(lettering, from, to, camera, report.files[sheet.file], fill);
  }
}

/**
 * A ring where two horizontal segments meet.
 * @param {CanvasRenderingContext2D} pen
 * @param {Route} route
 * @param {Camera} camera
 */
function drawJoints(pen, route, camera) {
  const pixels = route.horizontalJoints
    .map((joint) => route.at(joint))
    .map(({ x, y }) => [camera.across(x), camera.down(y)]);
  const inView = pixels.filter(([across, down]) => camera.sees(across, down));
  if (inView.length > MOST_JOINTS) return;
  Object.assign(pen, { fillStyle: "white", lineWidth: 1.25 });
  for (const [across, down] of inView) {
    pen.beginPath();
    pen.arc(across, down, 3, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
}

/**
 * A tick at each round station of one piece, with its value square to the line, on the right.
 * @param {Lettering} lettering
 * @param {Sample} from
 * @param {Sample} to
 * @param {Camera} camera
 * @param {ModelFile} file
 * @param {string} fill
 */
function drawStations(lettering, from, to, camera, file, fill) {
  const step = roundUp(LEAST_STATION_SPACING / camera.scale);
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length === 0 || to.station <= from.station) return;
  const [east, north] = [(to.x - from.x) / length, (to.y - from.y) / length];
  // Close up, one straight piece may hold millions of ticks, so only those near the view are tried.
  const nearest = from.station + (camera.x - from.x) * east + (camera.y - from.y) * north;
  const reach = (camera.width + camera.height) / camera.scale;
  const first = Math.ceil(Math.max(from.station, nearest - reach) / step);
  const count = Math.min(100, Math.ceil(Math.min(to.station, nearest + reach) / step) - first);
  const { pen } = lettering;
  for (let index = 0; index < count; index++) {
    const value = (first + index) * step;
    const { x, y } = between(from, to, (value - from.station) / (to.station - from.station));
    const [across, down] = [camera.across(x), camera.down(y)];
    if (!camera.sees(across, down)) continue;
    pen.beginPath();
    pen.moveTo(across - TICK * north, down - TICK * east);
    pen.lineTo(across + TICK * north, down + TICK * east);
    Object.assign(pen, { lineWidth: 1.25 }).stroke();
    const text = station(value, file);
    const offset = TICK + 5 + 3.2 * text.length;
    lettering.write([text], across + offset * north, down + offset * east, { fill, angle: readingAngle(north, east) });
  }
}
