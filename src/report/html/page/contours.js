// Lines of equal height, with their heights written along them. Zooming in gives finer ones.

import { roundUp } from "./camera.js";
import { colour } from "./elements.js";
import { readingAngle } from "./lettering.js";
import { report } from "./report.js";
import { terrainsOf } from "./terrain.js";
import { roundNumber } from "./words.js";

/** @import { Camera } from "./camera.js" */
/** @import { Lettering } from "./lettering.js" */
/** @import { Terrain } from "./terrain.js" */

/** About how many contours cross a view, and the least interval, in metres. */
const CONTOURS = 10;
const FINEST = 0.05;
/** In pixels, between two labels of one contour. */
const LABEL_SPACING = 230;
/** Of each contour, so many pieces are tried for a label. */
const MOST_TRIES = 300;
/** Ground so rough that it has more pieces than this in view would only be darkened by them. */
const MOST_PIECES = 120_000;

export class Contours {
  /**
   * By multiple of the interval, the pieces in view: x and y of both ends.
   * @type {Map<number, number[][]>}
   */
  #pieces = new Map();
  #count = 0;

  /**
   * @param {Sheet} sheet
   * @param {Camera} camera
   */
  constructor(sheet, camera) {
    const { foot, step, colours } = sheet.bands;
    const layers = terrainsOf(sheet).map((terrain) => ({ terrain, inView: terrain.trianglesWithin(camera.box()) }));
    let [low, high] = [Infinity, -Infinity];
    for (const { terrain, inView } of layers) {
      for (const triangle of inView) {
        for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
          low = Math.min(low, terrain.z[terrain.triangles[corner]]);
          high = Math.max(high, terrain.z[terrain.triangles[corner]]);
        }
      }
    }
    // A stray height gets no contours beyond the range of the colours.
    [low, high] = [Math.max(low, foot), Math.min(high, foot + step * colours.length)];
    const fine = roundUp(Math.max((high - low) / CONTOURS, FINEST / report.files[sheet.file].metres));
    this.camera = camera;
    // The edges of the colours stay contours, so the interval divides theirs.
    this.interval =
      [fine, 2 * fine, 2.5 * fine].find((it) => Math.abs(step / it - Math.round(step / it)) < 1e-6 && it <= step) ??
      step;
    for (const { terrain, inView } of layers) {
      for (const triangle of inView) if (this.#count <= MOST_PIECES) this.#cut(terrain, triangle, low, high);
    }
    if (this.#count > MOST_PIECES) this.#pieces.clear();
  }

  /**
   * @param {Terrain} terrain
   * @param {number} triangle
   * @param {number} low
   * @param {number} high
   */
  #cut({ x, y, z, triangles }, triangle, low, high) {
    const [a, b, c] = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]];
    const first = Math.ceil(Math.max(low, Math.min(z[a], z[b], z[c])) / this.interval);
    const count = Math.floor(Math.min(high, Math.max(z[a], z[b], z[c])) / this.interval) - first + 1;
    for (let index = 0; index < Math.min(count, 10 * CONTOURS); index++) {
      const level = (first + index) * this.interval;
      /** @type {(from: number, to: number) => number[]} */
      const crossing = (from, to) => {
        if (z[from] < level === z[to] < level) return [];
        const part = (level - z[from]) / (z[to] - z[from]);
        return [x[from] + part * (x[to] - x[from]), y[from] + part * (y[to] - y[from])];
      };
      const piece = [...crossing(a, b), ...crossing(b, c), ...crossing(c, a)];
      if (piece.length === 0) continue;
      if (!this.#pieces.has(first + index)) this.#pieces.set(first + index, []);
      this.#pieces.get(first + index)?.push(piece);
      this.#count++;
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  draw(pen) {
    Object.assign(pen, {
      strokeStyle: colour("contour"),
      lineWidth: this.#count > 10_000 ? 0.5 : 0.9,
      lineCap: "butt",
    });
    for (const pieces of this.#pieces.values()) {
      pen.beginPath();
      for (const [x1, y1, x2, y2] of pieces) this.camera.traceLine(pen, x1, y1, x2, y2);
      pen.stroke();
    }
  }

  /** @param {Lettering} lettering */
  label(lettering) {
    const { camera } = this;
    const fill = colour("contour");
    for (const [multiple, pieces] of this.#pieces) {
      const text = roundNumber(multiple * this.interval);
      const stride = Math.ceil(pieces.length / MOST_TRIES);
      // A long piece runs the way that its contour does.
      const tried = pieces.filter((_, index) => index % stride === 0).sort((a, b) => span(b) - span(a));
      /** @type {number[][]} */
      const written = [];
      for (const [x1, y1, x2, y2] of tried) {
        const [across, down] = [camera.across((x1 + x2) / 2), camera.down((y1 + y2) / 2)];
        if (written.some(([x, y]) => Math.hypot(x - across, y - down) < LABEL_SPACING)) continue;
        const angle = readingAngle(x2 - x1, y1 - y2);
        if (lettering.write([text], across, down, { fill, angle })) written.push([across, down]);
      }
    }
  }
}

/** @param {number[]} piece */
function span([x1, y1, x2, y2]) {
  return Math.hypot(x2 - x1, y2 - y1);
}
