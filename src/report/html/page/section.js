// The section below the plan, and its line in the plan.

import { roundUp } from "./camera.js";
import { blankCanvas, colour, part } from "./elements.js";
import { Lettering } from "./lettering.js";
import { drawRing } from "./markers.js";
import { COURSES, profileOf } from "./profile.js";
import { report } from "./report.js";
import { coordinate, roundNumber } from "./words.js";

/** @import { Camera } from "./camera.js" */
/** @import { Profile } from "./profile.js" */

/** In pixels: the room for the axes, and the least distance between their ticks. */
const INSETS = { left: 62, right: 26, top: 16, bottom: 20 };
const TICK_SPACING = { across: 80, down: 24 };
/** Heights are stretched at most this much, so that level ground looks level. */
const MOST_EXAGGERATION = 50;

export class Section {
  #canvas = /** @type {HTMLCanvasElement} */ (part("profile"));
  #course = 0;
  /** @type {Finding | null} */
  #finding = null;
  /** @type {Profile | null} */
  profile = null;

  /** @param {() => void} turned Is called when the section runs another way. */
  constructor(turned) {
    part("turn").addEventListener("click", () => {
      this.#course = (this.#course + 1) % COURSES.length;
      this.show(this.#finding);
      turned();
    });
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
  }

  /** @param {Finding | null} finding */
  show(finding) {
    this.#finding = finding;
    this.profile = null;
    // At a corner of the terrain, some courses miss it.
    for (let turns = 0; finding && !this.profile && turns < COURSES.length; turns++) {
      const course = (this.#course + turns) % COURSES.length;
      this.profile = profileOf(finding, course);
      if (this.profile) this.#course = course;
    }
    part("section").hidden = !this.profile;
    part("turn").hidden = !this.profile?.trace;
    this.#draw();
  }

  #draw() {
    const size = { width: this.#canvas.clientWidth, height: this.#canvas.clientHeight };
    if (!this.profile || !this.#finding || size.width === 0) return;
    const chart = new Chart(blankCanvas(this.#canvas, size), size, this.profile);
    const file = report.files[this.#finding.file];
    chart.drawAxes();
    chart.drawGround();
    chart.drawMark(this.#finding, file);
    const stretch = chart.exaggeration.toLocaleString("en-US", { maximumSignificantDigits: 2 });
    part("section-title").textContent = this.profile.title;
    part("section-caption").textContent = `in ${file.unit}, heights × ${stretch}`;
    this.#canvas.dataset.heights = JSON.stringify(chart.heights);
  }
}

/** A profile in the pixels of one canvas. */
class Chart {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {{width: number, height: number}} size
   * @param {Profile} profile
   */
  constructor(pen, size, profile) {
    const [start, end] = profile.range;
    this.pen = pen;
    this.size = size;
    this.profile = profile;
    this.lettering = new Lettering(pen, size);
    this.pieces = profile.pieces.map((piece) => within(piece, start, end));
    this.fill = profile.fill.map((piece) => within(piece, start, end));
    const heights = [...this.pieces, ...this.fill]
      .flatMap(([, from, , to]) => [from, to])
      .concat(profile.mark?.[1] ?? []);
    this.heights = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
    this.floor = size.height - INSETS.bottom;
    this.scale = (size.width - INSETS.left - INSETS.right) / (end - start);
    const room = 0.85 * (this.floor - INSETS.top);
    this.exaggeration = Math.min(MOST_EXAGGERATION, room / (this.heights[1] - this.heights[0]) / this.scale);
  }

  /** @param {number} distance */
  across(distance) {
    return INSETS.left + (distance - this.profile.range[0]) * this.scale;
  }

  /** @param {number} height */
  down(height) {
    const middle = (this.heights[0] + this.heights[1]) / 2;
    return (INSETS.top + this.floor) / 2 - (height - middle) * this.scale * this.exaggeration;
  }

  drawAxes() {
    const { pen, size, floor, profile, lettering } = this;
    const fill = colour("muted");
    const right = size.width - INSETS.right;
    const perHeight = this.scale * this.exaggeration;
    const lowest = this.heights[0] - (floor - this.down(this.heights[0])) / perHeight;
    pen.fillStyle = colour("rule");
    for (const height of ticks(lowest, lowest + (floor - INSETS.top) / perHeight, TICK_SPACING.down / perHeight)) {
      pen.fillRect(INSETS.left, this.down(height) - 0.5, right - INSETS.left, 1);
      lettering.write([roundNumber(height)], 14, this.down(height), { fill, isToTheRight: true });
    }
    for (const distance of ticks(...profile.range, TICK_SPACING.across / this.scale)) {
      pen.fillRect(this.across(distance) - 0.5, INSETS.top, 1, floor - INSETS.top + 3);
      lettering.write([profile.name(distance)], this.across(distance), floor + 11, { fill });
    }
    if (!profile.trace) return;
    lettering.write(["A"], INSETS.left, 8, { fill: colour("ink") });
    lettering.write(["B"], right, 8, { fill: colour("ink") });
  }

  drawGround() {
    const { pen, profile } = this;
    if (profile.trace) {
      pen.beginPath();
      for (const [from, fromHeight, to, toHeight] of this.pieces) {
        pen.moveTo(this.across(from), this.floor);
        pen.lineTo(this.across(from), this.down(fromHeight));
        pen.lineTo(this.across(to), this.down(toHeight));
        pen.lineTo(this.across(to), this.floor);
      }
      Object.assign(pen, { fillStyle: "#accc9e80" }).fill();
    }
    this.#stroke(this.pieces, colour(profile.trace ? "ink" : "route"));
    pen.setLineDash([4, 4]);
    this.#stroke(this.fill, colour("muted"));
    pen.setLineDash([]);
    Object.assign(pen, { fillStyle: "white", strokeStyle: colour("route"), lineWidth: 1.25 });
    for (const joint of profile.joints) {
      const piece = this.pieces.find(([from, , to]) => from <= joint && joint <= to);
      if (!piece) continue;
      pen.beginPath();
      pen.arc(this.across(joint), this.down(within(piece, joint, joint)[1]), 3, 0, 2 * Math.PI);
      pen.fill();
      pen.stroke();
    }
  }

  /**
   * @param {number[][]} pieces
   * @param {string} style
   */
  #stroke(pieces, style) {
    this.pen.beginPath();
    for (const [from, fromHeight, to, toHeight] of pieces) {
      this.pen.moveTo(this.across(from), this.down(fromHeight));
      this.pen.lineTo(this.across(to), this.down(toHeight));
    }
    Object.assign(this.pen, { strokeStyle: style, lineWidth: 1.5, lineCap: "round" }).stroke();
  }

  /**
   * @param {Finding} finding
   * @param {ModelFile} file
   */
  drawMark(finding, file) {
    const { mark, trace, name } = this.profile;
    if (!mark) return;
    const [across, down] = [this.across(mark[0]), this.down(mark[1])];
    drawRing(this.pen, { finding, across, down });
    const lines = [...(trace ? [] : [name(mark[0])]), coordinate(mark[1], file)];
    const fill = colour("ink");
    if (this.lettering.write(lines, across + 15, down, { fill, isToTheRight: true })) return;
    this.lettering.write(lines, across - 45, down, { fill });
  }
}

/**
 * A piece from left to right, without what lies beyond two distances.
 * @param {number[]} piece
 * @param {number} start
 * @param {number} end
 */
function within([from, fromHeight, to, toHeight], start, end) {
  if (from === to) return [from, fromHeight, to, toHeight];
  const ends = [Math.max(start, Math.min(from, to)), Math.min(end, Math.max(from, to))];
  return ends.flatMap((at) => [at, fromHeight + ((at - from) / (to - from)) * (toHeight - fromHeight)]);
}

/**
 * The round numbers in a range, at least so far apart.
 * @param {number} low
 * @param {number} high
 * @param {number} least
 */
function ticks(low, high, least) {
  const step = roundUp(least);
  const first = Math.ceil(low / step);
  return Array.from(
    { length: Math.min(100, Math.floor(high / step) - first + 1) },
    (_, index) => (first + index) * step,
  );
}

/**
 * The line of a section in the plan, with the letters of its ends.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} trace
 * @param {Camera} camera
 */
export function drawTrace(pen, [from, to], camera) {
  const fill = colour("ink");
  pen.save();
  pen.setLineDash([9, 3, 2, 3]);
  pen.beginPath();
  camera.traceLine(pen, from[0], from[1], to[0], to[1]);
  Object.assign(pen, { strokeStyle: fill, lineWidth: 1 }).stroke();
  pen.restore();
  const lettering = new Lettering(pen, camera);
  const middle = [camera.across((from[0] + to[0]) / 2), camera.down((from[1] + to[1]) / 2)];
  [from, to].forEach(([x, y], index) => {
    // An end that is out of view has its letter where the line leaves.
    const [dx, dy] = [camera.across(x) - middle[0], camera.down(y) - middle[1]];
    const room = [dx > 0 ? camera.width - middle[0] : middle[0], dy > 0 ? camera.height - middle[1] : middle[1]];
    const reached = Math.min(1, (room[0] - 28) / Math.abs(dx), (room[1] - 28) / Math.abs(dy));
    if (reached > 0) lettering.write(["AB"[index]], middle[0] + reached * dx, middle[1] + reached * dy - 9, { fill });
  });
}
