// Edges, breaklines, points, and their numbers and heights. Each appears once there is room for it.

import { cellOf } from "./camera.js";
import { colour } from "./elements.js";
import { report } from "./report.js";
import { terrainsOf } from "./terrain.js";
import { coordinate } from "./words.js";

/** @import { Camera } from "./camera.js" */
/** @import { Lettering } from "./lettering.js" */
/** @import { Terrain } from "./terrain.js" */

/** The square pixels that each point needs, for edges and points to be drawn, and for its height to be written. */
const ROOM_FOR_EDGES = 14;
const ROOM_FOR_HEIGHTS = 500;
/** More points than this are too slow to draw one by one. */
const MOST_POINTS = 12_000;
/** In pixels. Room is measured in the tiles that hold a point, since a road fills little of its plan. */
const TILE = 48;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Sheet} sheet
 * @param {Camera} camera
 * @param {Lettering | null} lettering With it, points are labelled where there is room.
 */
export function drawLinework(pen, sheet, camera, lettering) {
  const layers = terrainsOf(sheet).map((terrain) => new Layer(pen, terrain, camera));
  const points = layers.reduce((sum, layer) => sum + layer.inView.length, 0);
  const room = points > MOST_POINTS ? 0 : roomPerPoint(layers, points);
  const hasEdges = room >= ROOM_FOR_EDGES;
  const weight = Math.min(1, Math.max(0.3, Math.sqrt(room) / 36));
  const [ink, breakline] = [colour("ink"), colour("breakline")];
  pen.save();
  pen.lineCap = "round";
  pen.fillStyle = ink;
  for (const layer of layers) {
    if (hasEdges) {
      layer.strokeEdges(true, ink, 0.14);
      layer.strokeEdges(false, ink, 0.15 + 0.3 * weight);
    }
    layer.strokeBreaklines(breakline, points > MOST_POINTS ? 0.4 : 2.4 * weight);
    if (hasEdges || layer.terrain.triangles.length === 0) layer.fillPoints(2.3 * weight);
  }
  if (lettering && room >= ROOM_FOR_HEIGHTS) labelPoints(lettering, layers, report.files[sheet.file]);
  pen.restore();
}

/**
 * @param {Layer[]} layers
 * @param {number} points How many are in view.
 */
function roomPerPoint(layers, points) {
  const tiles = layers.flatMap(({ inView, across, down }) => inView.map((at) => cellOf(across[at], down[at], TILE)));
  return points > 0 ? (TILE * TILE * new Set(tiles).size) / points : Infinity;
}

/** One terrain, in the pixels of one view. */
class Layer {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Terrain} terrain
   * @param {Camera} camera
   */
  constructor(pen, terrain, camera) {
    this.pen = pen;
    this.terrain = terrain;
    this.camera = camera;
    this.across = terrain.x.map((x) => camera.across(x));
    this.down = terrain.y.map((y) => camera.down(y));
    /** @type {number[]} */
    this.inView = [];
    this.across.forEach((across, point) => camera.sees(across, this.down[point]) && this.inView.push(point));
  }

  /**
   * @param {boolean} ofSimplified Whether to draw the edges that thinning made, or the true ones.
   * @param {string} style
   * @param {number} opacity
   */
  strokeEdges(ofSimplified, style, opacity) {
    const { triangles, merged, surveyed } = this.terrain;
    const drawn = new Set();
    Object.assign(this.pen, { strokeStyle: style, globalAlpha: opacity, lineWidth: 0.75 });
    for (let corner = 0; corner < 3 * surveyed; corner++) {
      const from = triangles[corner];
      const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
      if (Boolean(merged[from] | merged[to]) !== ofSimplified || this.#isBeyond(from, to)) continue;
      const edge = Math.min(from, to) * merged.length + Math.max(from, to);
      if (!drawn.has(edge)) this.#strokeLine(from, to);
      drawn.add(edge);
    }
    this.pen.globalAlpha = 1;
  }

  /**
   * @param {string} style
   * @param {number} width
   */
  strokeBreaklines(style, width) {
    const { segments } = this.terrain;
    Object.assign(this.pen, { strokeStyle: style, lineWidth: width });
    for (let end = 0; end < segments.length; end += 2) {
      if (!this.#isBeyond(segments[end], segments[end + 1])) this.#strokeLine(segments[end], segments[end + 1]);
    }
  }

  /** @param {number} radius */
  fillPoints(radius) {
    const drawn = new Set();
    for (const point of this.inView) {
      const pixel = cellOf(this.across[point], this.down[point], 1);
      if (drawn.has(pixel)) continue;
      drawn.add(pixel);
      this.pen.beginPath();
      this.pen.arc(this.across[point], this.down[point], radius, 0, 2 * Math.PI);
      this.pen.fill();
    }
  }

  /**
   * Whether both points lie past the same side of the view.
   * @param {number} from
   * @param {number} to
   */
  #isBeyond(from, to) {
    const { across, down, camera } = this;
    return (
      Math.max(across[from], across[to]) < 0 ||
      Math.min(across[from], across[to]) > camera.width ||
      Math.max(down[from], down[to]) < 0 ||
      Math.min(down[from], down[to]) > camera.height
    );
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  #strokeLine(from, to) {
    const { x, y } = this.terrain;
    this.pen.beginPath();
    this.camera.traceLine(this.pen, x[from], y[from], x[to], y[to]);
    this.pen.stroke();
  }
}

/**
 * Each point's number, if it has one, above its height. Where two would collide, the one nearer the middle of the view
 * is written.
 * @param {Lettering} lettering
 * @param {Layer[]} layers
 * @param {ModelFile} file
 */
function labelPoints(lettering, layers, file) {
  const labels = layers.flatMap(({ inView, across, down, terrain, camera }) =>
    inView.map((point) => ({
      lines: [terrain.names.get(point) ?? [], coordinate(terrain.z[point], file)].flat(),
      x: across[point] + 9,
      y: down[point] + 7,
      rank: Math.hypot(across[point] - camera.width / 2, down[point] - camera.height / 2),
    })),
  );
  const style = { fill: colour("ink"), isToTheRight: true };
  for (const { lines, x, y } of labels.sort((a, b) => a.rank - b.rank))
    lettering.write(lines, x, y + 6 * lines.length, style);
}
