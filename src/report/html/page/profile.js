// What a section shows: heights along a line, through the terrain or along an alignment.

import { alongRoute } from "./places.js";
import { report } from "./report.js";
import { terrainsOf } from "./terrain.js";
import { roundNumber, station } from "./words.js";

/** @import { Terrain } from "./terrain.js" */

/**
 * Distances and heights are in the model's unit.
 * @typedef {object} Profile
 * @property {string} title
 * @property {[number, number]} range The distances at its two ends.
 * @property {number[][]} pieces Distance and height of both ends of each.
 * @property {number[][]} fill Likewise, over ground that nobody measured.
 * @property {number[]} joints The distances at which vertical segments meet.
 * @property {number[] | null} mark The distance and the height of the finding.
 * @property {(distance: number) => string} name What a distance is called on the axis.
 * @property {number[][] | null} trace The two ends in plan, of a section through terrain.
 */

/** A section reaches this many times as far as the ten points nearest to the finding. */
const SECTION_REACH = 2.5;
/** In metres. A long section reaches at least this far to each side of the finding. */
const LONG_REACH = 150;
/** The ways in which a section can run: eighths of a turn from east, and what they are called. */
export const COURSES = ["west to east", "south-west to north-east", "south to north", "south-east to north-west"];

/**
 * @param {Finding} finding
 * @param {number} course An index into `COURSES`.
 * @returns {Profile | null}
 */
export function profileOf(finding, course) {
  if (finding.sheet === null) return null;
  if (finding.isOfAlignment) return longSection(finding);
  const sheet = report.sheets[finding.sheet];
  return finding.position && !sheet.isSite ? crossSection(terrainsOf(sheet), finding.position, course) : null;
}

/**
 * @param {Terrain[]} terrains
 * @param {number[]} position
 * @param {number} course
 * @returns {Profile | null}
 */
function crossSection(terrains, position, course) {
  const [x, y, z] = position;
  const reach = SECTION_REACH * (terrains.at(0)?.reach(position, 10) ?? 0);
  const way = [Math.cos((course * Math.PI) / 4), Math.sin((course * Math.PI) / 4)];
  /** @type {{pieces: number[][], fill: number[][]}} */
  const { pieces, fill } = { pieces: [], fill: [] };
  for (const terrain of terrains) {
    for (const triangle of terrain.trianglesWithin([x - reach, y - reach, x + reach, y + reach], true)) {
      const piece = cutTriangle(terrain, triangle, position, way);
      const isInRange = piece && Math.min(piece[0], piece[2]) < reach && Math.max(piece[0], piece[2]) > -reach;
      if (isInRange) (triangle < terrain.surveyed ? pieces : fill).push(piece);
    }
  }
  if (pieces.length + fill.length === 0) return null;
  return {
    title: `Section A–B, ${COURSES[course]}`,
    range: [-reach, reach],
    pieces,
    fill,
    joints: [],
    mark: [0, z],
    name: roundNumber,
    trace: [-reach, reach].map((along) => [x + along * way[0], y + along * way[1]]),
  };
}

/**
 * Where the upright plane through a place cuts a triangle: distance and height of both ends.
 * @param {Terrain} terrain
 * @param {number} triangle
 * @param {number[]} place
 * @param {number[]} way
 */
function cutTriangle({ x, y, z, triangles }, triangle, place, [east, north]) {
  const corners = [...triangles.subarray(3 * triangle, 3 * triangle + 3)].map((point) => {
    const [dx, dy] = [x[point] - place[0], y[point] - place[1]];
    return { along: dx * east + dy * north, aside: dy * east - dx * north, height: z[point] };
  });
  const ends = corners.flatMap((from, index) => {
    const to = corners[(index + 1) % 3];
    if (from.aside === 0) return [from.along, from.height];
    if (from.aside * to.aside >= 0) return [];
    const part = from.aside / (from.aside - to.aside);
    return [from.along + part * (to.along - from.along), from.height + part * (to.height - from.height)];
  });
  return ends.length === 4 ? ends : null;
}

/**
 * It reaches past the second vertical joint on each side, so that the segments at the finding show whole.
 * @param {Finding} finding
 * @returns {Profile | null}
 */
function longSection(finding) {
  const along = alongRoute(finding);
  if (!along) return null;
  const { route, place } = along;
  const file = report.files[finding.file];
  let [start, end] = [route.samples[0].station, route.samples[route.samples.length - 1].station];
  if (place) {
    const reach = LONG_REACH / file.metres;
    const before = route.verticalJoints.filter((joint) => joint < place.station).at(-2) ?? start;
    const after = route.verticalJoints.filter((joint) => joint > place.station).at(1) ?? end;
    start = Math.max(start, Math.min(before, place.station - reach));
    end = Math.min(end, Math.max(after, place.station + reach));
  }
  const pieces = route.samples.slice(1).flatMap((to, index) => {
    const from = route.samples[index];
    const isShown = from.hasHeight && to.hasHeight && to.station > start && from.station < end;
    return isShown ? [[from.station, from.z, to.station, to.z]] : [];
  });
  if (pieces.length === 0) return null;
  return {
    title: `Long section of ${route.name}`,
    range: [start, end],
    pieces,
    fill: [],
    joints: route.verticalJoints.filter((joint) => joint >= start && joint <= end),
    mark: place?.hasHeight && finding.position ? [place.station, finding.position[2]] : null,
    name: (distance) => station(distance, file),
    trace: null,
  };
}
