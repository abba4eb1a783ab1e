// Unpacks what `../packing.rs` wrote.

import { numberReader, signed } from "./numbers.js";
import { report } from "./report.js";

/** Towards the light: north-west, and halfway up the sky. */
const LIGHT = [-0.5, 0.5, Math.SQRT1_2];
/** Slopes are lit as if they were this much steeper, since most ground is nearly level. */
const EXAGGERATION = 2;
/** How many degrees of light there are. Level ground has the middle one. */
export const SHADES = 33;

export class Terrain {
  /** @param {PackedTerrain} packed */
  constructor(packed) {
    const next = numberReader(packed.numbers);
    this.x = new Float64Array(packed.points);
    this.y = new Float64Array(packed.points);
    this.z = new Float64Array(packed.points);
    /** 1 for a point that stands for its neighbours too. */
    this.merged = new Uint8Array(packed.points);
    for (let point = 0, x = 0, y = 0, z = 0; point < packed.points; point++) {
      x += signed(next());
      y += signed(next());
      const flagged = next();
      z += signed(Math.floor(flagged / 2));
      this.x[point] = packed.origin[0] + x * packed.step;
      this.y[point] = packed.origin[1] + y * packed.step;
      this.z[point] = packed.origin[2] + z * packed.step;
      this.merged[point] = flagged % 2;
    }
    /** So many of the triangles are ground. The rest only fill the hull, where nobody measured. */
    this.surveyed = packed.triangles;
    this.triangles = new Uint32Array(3 * (packed.triangles + packed.fill));
    this.triangles.set(readShapes(next, packed.triangles, 3));
    this.triangles.set(readShapes(next, packed.fill, 3), 3 * packed.triangles);
    this.names = new Map(packed.names);
    this.segments = readShapes(next, packed.segments, 2);
    this.shades = new Uint8Array(packed.triangles).map((_, triangle) => this.#shade(triangle));
  }

  /** @param {number} triangle */
  #shade(triangle) {
    const { x, y, z, triangles } = this;
    const [a, b, c] = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]];
    const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
    const east = (EXAGGERATION * ((z[b] - z[a]) * (y[c] - y[a]) - (z[c] - z[a]) * (y[b] - y[a]))) / area || 0;
    const north = (EXAGGERATION * ((z[c] - z[a]) * (x[b] - x[a]) - (z[b] - z[a]) * (x[c] - x[a]))) / area || 0;
    const light = (LIGHT[2] - east * LIGHT[0] - north * LIGHT[1]) / Math.sqrt(1 + east * east + north * north);
    return Math.round((SHADES - 1) * Math.min(1, Math.max(0, 0.5 + light - LIGHT[2])));
  }

  /**
   * The indexes of the triangles whose boxes meet a box.
   * @param {Box} box
   */
  trianglesWithin([left, bottom, right, top], hasFill = false) {
    const { x, y, triangles } = this;
    const found = [];
    for (let triangle = 0; triangle < (hasFill ? triangles.length / 3 : this.surveyed); triangle++) {
      const [a, b, c] = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]];
      if (Math.max(x[a], x[b], x[c]) < left || Math.min(x[a], x[b], x[c]) > right) continue;
      if (Math.max(y[a], y[b], y[c]) >= bottom && Math.min(y[a], y[b], y[c]) <= top) found.push(triangle);
    }
    return found;
  }

  /**
   * How far from a place one must look to see so many points, or all that there are.
   * @param {number[]} place
   * @param {number} count
   */
  reach([x, y], count) {
    /** @type {number[]} */
    const nearest = [];
    for (let point = 0; point < this.x.length; point++) {
      const squared = (this.x[point] - x) ** 2 + (this.y[point] - y) ** 2;
      if (nearest.length === count && squared >= nearest[count - 1]) continue;
      nearest.push(squared);
      nearest.sort((a, b) => a - b).splice(count);
    }
    return Math.sqrt(nearest.at(-1) ?? 0);
  }
}

/** @type {Terrain[]} */
const unpacked = [];

/**
 * Each is unpacked when it is first drawn.
 * @param {Sheet} sheet
 */
export function terrainsOf(sheet) {
  return sheet.terrains.map((index) => (unpacked[index] ??= new Terrain(report.terrains[index])));
}

/**
 * @param {() => number} next
 * @param {number} count
 * @param {number} size Corners to a shape.
 */
function readShapes(next, count, size) {
  const corners = new Uint32Array(count * size);
  for (let at = 0; at < corners.length; at++) {
    corners[at] = next() + (at % size ? corners[at - 1] : at && corners[at - size]);
  }
  return corners;
}
