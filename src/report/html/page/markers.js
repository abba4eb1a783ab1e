// A dot at each finding's place, a numbered pin beside as many as there is room for, and their products in colour.

import { cellOf, contains, encloses } from "./camera.js";
import { button, colour, element } from "./elements.js";
import { covers, markOutlines } from "./outlines.js";
import { outlinesOn, placeOn } from "./places.js";
import { SEVERITIES, report } from "./report.js";
import { distance, sentence } from "./words.js";

/** @import { Camera } from "./camera.js" */
/** @import { Outline } from "./outlines.js" */

/** @typedef {{across: number, down: number}} Pixel */
/** @typedef {Pixel & {finding: Finding}} Spot */

const MOST_PINS = 24;
const MOST_POINTERS = 4;
/** In pixels: from a dot to its pin, the room of a pin, and how near a click must come to a dot. */
const STEM = 28;
const PIN = { width: 30, height: 23 };
const GRIP = 9;
/** Where a pin may stand, in eighths of a turn from straight up. The spot height is at the lower right. */
const BEARINGS = [0, -1, 1, -2, 2, -3, 4];
const PIN_OFFSETS = [STEM, 2 * STEM].flatMap((stem) =>
  BEARINGS.map((eighths) => [
    1.3 * stem * Math.sin((eighths * Math.PI) / 4),
    -stem * Math.cos((eighths * Math.PI) / 4),
  ]),
);

export class Markers {
  /** @type {Spot[]} */
  #inView = [];
  /** @type {Pixel[]} */
  #pins = [];
  /**
   * The products at fault, each with its most important finding.
   * @type {Map<Outline, Finding>}
   */
  #faulty = new Map();
  /** @type {Camera | null} */
  #camera = null;

  /** @param {(finding: Finding) => void} choose */
  constructor(choose) {
    this.choose = choose;
    this.root = element("div", "markers");
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Sheet} sheet
   * @param {Camera} camera
   * @param {Finding[]} marked The most important first.
   * @param {Finding | null} chosen
   */
  draw(pen, sheet, camera, marked, chosen) {
    /** @type {Spot[]} */
    const strays = [];
    this.#inView = [];
    this.#pins = [];
    this.#camera = camera;
    this.#drawProducts(pen, sheet, camera, marked, chosen);
    const seesAll = encloses(camera.box(), sheet.frame);
    for (const finding of marked) {
      const place = placeOn(sheet, finding);
      if (!place) continue;
      const spot = { finding, across: camera.across(place[0]), down: camera.down(place[1]) };
      if (camera.sees(spot.across, spot.down)) this.#inView.push(spot);
      else if (seesAll) strays.push(spot);
    }
    const own = this.#inView.filter((spot) => spot.finding === chosen);
    const others = this.#inView.filter((spot) => spot.finding !== chosen);
    // In a crowd, pins for all would hide the ground.
    const apart = firstAtEachPlace(others);
    const leading = apart.length > MOST_PINS ? firstOfEachRule(apart) : apart;
    this.root.replaceChildren(
      ...[...own, ...leading].flatMap((spot) => this.#pin(pen, camera, spot, spot.finding === chosen)),
      ...strays.slice(0, MOST_POINTERS).flatMap((spot) => this.#pointer(camera, spot)),
    );
    // In a crowd, its colour is enough to mark a product.
    const isDotted = apart.length > MOST_PINS ? new Set([...own, ...leading]) : null;
    this.#inView = this.#inView.filter((spot) => spot.finding.position || !isDotted || isDotted.has(spot));
    drawDots(pen, this.#inView);
    for (const spot of own) drawRing(pen, spot);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Sheet} sheet
   * @param {Camera} camera
   * @param {Finding[]} marked
   * @param {Finding | null} chosen
   */
  #drawProducts(pen, sheet, camera, marked, chosen) {
    this.#faulty.clear();
    if (!sheet.outlines) return;
    const done = new Set();
    for (const finding of SEVERITIES.flatMap((severity) => marked.filter((it) => it.severity === severity))) {
      if (done.has(finding.product)) continue;
      done.add(finding.product);
      for (const outline of outlinesOn(sheet, finding))
        if (!this.#faulty.has(outline)) this.#faulty.set(outline, finding);
    }
    const own = chosen ? outlinesOn(sheet, chosen) : [];
    // The others step back, so that the chosen product stands out.
    pen.globalAlpha = own.length > 0 ? 0.3 : this.#faulty.size > MOST_PINS ? 0.6 : 1;
    for (const severity of [...SEVERITIES].reverse()) {
      const outlines = [...this.#faulty]
        .filter(([, finding]) => finding.severity === severity)
        .map(([outline]) => outline);
      markOutlines(pen, outlines, camera, severity, false);
    }
    pen.globalAlpha = 1;
    if (chosen) markOutlines(pen, own, camera, chosen.severity, true);
  }

  /**
   * The finding of the smallest faulty product under a pixel.
   * @param {number} across
   * @param {number} down
   */
  #ofProductAt(across, down) {
    const place = this.#camera?.placeAt(across, down) ?? [];
    /** @param {Outline} outline */
    const area = ({ box: [left, bottom, right, top] }) => (right - left) * (top - bottom);
    const under = [...this.#faulty.keys()].filter((outline) => contains(outline.box, place) && covers(outline, place));
    return this.#faulty.get(under.sort((a, b) => area(a) - area(b))[0]) ?? null;
  }

  /**
   * The finding under a pixel. Where several are, each click gives the next.
   * @param {number} across
   * @param {number} down
   * @param {Finding | null} chosen
   */
  at(across, down, chosen) {
    /** @param {Spot} spot */
    const gap = (spot) => Math.hypot(spot.across - across, spot.down - down);
    const near = this.#inView.filter((spot) => gap(spot) <= GRIP).sort((a, b) => gap(a) - gap(b));
    const next = near.findIndex((spot) => spot.finding === chosen) + 1;
    return near.length > 0 ? near[next % near.length].finding : this.#ofProductAt(across, down);
  }

  /**
   * Whether a pin here would cover a dot. In a crowd that cannot be helped.
   * @param {Pixel} place
   */
  #hidesDot(place) {
    return this.#inView.length <= MOST_PINS && this.#inView.some((spot) => isWithin(spot, place, 0.75));
  }

  /**
   * Takes the room for a pin, if it is free.
   * @param {Pixel} place
   */
  #claim(place) {
    const isTaken = this.#pins.some((pin) => isWithin(pin, place, 1));
    if (!isTaken) this.#pins.push(place);
    return !isTaken;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   * @param {Spot} spot
   * @param {boolean} isChosen
   */
  #pin(pen, camera, { finding, across, down }, isChosen) {
    const head = PIN_OFFSETS.map(([dx, dy]) => ({ across: across + dx, down: down + dy })).find(
      (head) => camera.sees(head.across, head.down - PIN.height / 2) && !this.#hidesDot(head) && this.#claim(head),
    );
    if (!head) return [];
    Object.assign(pen, { strokeStyle: colour("ink"), lineWidth: 1.25 });
    pen.beginPath();
    pen.moveTo(across, down);
    pen.lineTo(head.across, head.down);
    pen.stroke();
    const pin = this.#marker(finding, isChosen ? "pin chosen" : "pin", badge(finding));
    Object.assign(pin.style, { left: `${head.across}px`, top: `${head.down}px` });
    return [pin];
  }

  /**
   * Stands at the edge of the view, in the direction of a finding far outside the survey.
   * @param {Camera} camera
   * @param {Spot} spot
   */
  #pointer({ width, height, scale }, { finding, across, down }) {
    const [dx, dy] = [across - width / 2, down - height / 2];
    const part = Math.min((width / 2 - 100) / Math.abs(dx), (height / 2 - 62) / Math.abs(dy));
    const place = { across: width / 2 + part * dx, down: height / 2 + part * dy };
    while (!this.#claim(place)) place.down += dy > 0 ? -PIN.height / 3 : PIN.height / 3;
    const arrow = element("span", "arrow", "→");
    arrow.style.rotate = `${Math.atan2(dy, dx)}rad`;
    const away = distance(Math.hypot(dx, dy) / scale, report.files[finding.file]);
    const pointer = this.#marker(finding, "pointer", badge(finding), away, arrow);
    Object.assign(pointer.style, { left: `${place.across}px`, top: `${place.down}px` });
    return [pointer];
  }

  /**
   * @param {Finding} finding
   * @param {string} className
   * @param {(Node | string)[]} children
   */
  #marker(finding, className, ...children) {
    const marker = button(`marker ${className}`, () => this.choose(finding), ...children);
    marker.title = marker.ariaLabel = `${sentence(finding.severity)} ${finding.number}: ${finding.message}`;
    // The list offers every finding to the keyboard, and in a better order.
    marker.tabIndex = -1;
    return marker;
  }
}

/**
 * A finding's number, in the colour and the shape of its severity.
 * @param {Finding} finding
 */
export function badge(finding) {
  return element("span", `badge ${finding.severity}`, String(finding.number));
}

/**
 * @param {Pixel} one
 * @param {Pixel} other
 * @param {number} pins A distance, in sizes of a pin.
 */
function isWithin(one, other, pins) {
  return Math.abs(one.across - other.across) < pins * PIN.width && Math.abs(one.down - other.down) < pins * PIN.height;
}

/**
 * A product with many findings gets one pin.
 * @param {Spot[]} spots
 */
function firstAtEachPlace(spots) {
  /** @type {Map<string, Spot>} */
  const first = new Map();
  for (const spot of spots) {
    const key = spot.finding.position ? `finding ${spot.finding.number}` : `product ${spot.finding.product}`;
    if (!first.has(key)) first.set(key, spot);
  }
  return [...first.values()];
}

/** @param {Spot[]} spots In the order of the rules. */
function firstOfEachRule(spots) {
  return spots.filter(({ finding }, index) => finding.rule !== spots[index - 1]?.finding.rule);
}

/**
 * The most severe lie on top.
 * @param {CanvasRenderingContext2D} pen
 * @param {Spot[]} spots
 */
function drawDots(pen, spots) {
  const radius = spots.length > 1000 ? 2.2 : 4;
  Object.assign(pen, { strokeStyle: "white", lineWidth: radius / 3 });
  for (const severity of [...SEVERITIES].reverse()) {
    const drawn = new Set();
    pen.fillStyle = colour(severity);
    for (const { finding, across, down } of spots) {
      const cell = cellOf(across, down, radius);
      if (finding.severity !== severity || drawn.has(cell)) continue;
      drawn.add(cell);
      pen.beginPath();
      pen.arc(across, down, radius, 0, 2 * Math.PI);
      pen.fill();
      pen.stroke();
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Spot} spot
 */
export function drawRing(pen, { finding, across, down }) {
  pen.beginPath();
  pen.arc(across, down, 9.5, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: "white", lineWidth: 4.5 }).stroke();
  Object.assign(pen, { strokeStyle: colour(finding.severity), lineWidth: 2.5 }).stroke();
}
