// Where on a sheet a finding is: at its position, or on its product.

import { anchor, outlinesOf } from "./outlines.js";
import { report } from "./report.js";
import { routeAt } from "./routes.js";

/** @param {Finding} finding */
function showingsOf({ product }) {
  return product === null ? [] : report.products[product].showings;
}

/**
 * Whether a sheet shows the terrain or the product that a finding belongs to.
 * @param {Sheet} sheet
 * @param {Finding} finding
 */
export function shows(sheet, finding) {
  if (finding.sheet === null || finding.file !== sheet.file) return false;
  const home = report.sheets[finding.sheet];
  if (home === sheet || (sheet.isOverview && home.terrains.length > 0)) return true;
  return showingsOf(finding).some((showing) => report.sheets[showing.sheet] === sheet);
}

/**
 * Those of a finding's product. A type has those of its occurrences, and an assembly those of its parts.
 * @param {Sheet} sheet
 * @param {Finding} finding
 */
export function outlinesOn(sheet, finding) {
  const showing = showingsOf(finding).find((showing) => report.sheets[showing.sheet] === sheet);
  return showing?.outlines.map((index) => outlinesOf(sheet)[index]) ?? [];
}

/** @type {Map<Showing, [number, number]>} */
const anchors = new Map();

/**
 * Where its marker stands, if the sheet `shows` it.
 * @param {Sheet} sheet
 * @param {Finding} finding
 * @returns {number[] | null}
 */
export function placeOn(sheet, finding) {
  if (finding.position) return finding.position;
  const showing = showingsOf(finding).find((showing) => report.sheets[showing.sheet] === sheet);
  if (showing) {
    const place = anchors.get(showing) ?? anchor(outlinesOf(sheet)[showing.outlines[0]]);
    anchors.set(showing, place);
    return place;
  }
  const route = finding.product === null ? null : report.products[finding.product].route;
  const start = route === null ? null : routeAt(route).samples[0];
  return start && [start.x, start.y];
}

/**
 * The alignment that a finding is about, and its place on that if it has a position.
 * @param {Finding} finding
 */
export function alongRoute({ isOfAlignment, sheet, product, position }) {
  if (!isOfAlignment || sheet === null) return null;
  const own = product === null ? null : report.products[product].route;
  if (!position) return own === null ? null : { route: routeAt(own), place: null };
  const routes = (own === null ? report.sheets[sheet].routes : [own]).map(routeAt);
  const candidates = routes.map((route) => ({ route, place: route.nearest(position) }));
  return candidates.sort((a, b) => a.place.gap - b.place.gap).at(0) ?? null;
}
