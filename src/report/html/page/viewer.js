// The plan on screen: which sheet it shows, and where its camera is.

import { Camera, encloses } from "./camera.js";
import { button, element, part } from "./elements.js";
import { legend } from "./furniture.js";
import { ZOOM_STEP, steer } from "./gestures.js";
import { Locator } from "./locator.js";
import { union } from "./outlines.js";
import { outlinesOn, shows } from "./places.js";
import { Plan, miniature } from "./plan.js";
import { SEVERITIES, fileLabel, findings, report } from "./report.js";
import { Section, drawTrace } from "./section.js";
import { terrainsOf } from "./terrain.js";
import { amount, coordinate, grouped } from "./words.js";

/** A finding is shown among this many of the nearest points. */
const NEIGHBOURS = 10;
/** In metres. A product, and a place on an alignment, are shown with this much around them. */
const AROUND_PRODUCT = 3;
const AROUND_STATION = 60;
/** Pixels for each metre, at the closest. */
const CLOSEST = 50_000;
/** In milliseconds. Terrain that takes longer to draw is drawn only once the camera rests for as long. */
const QUICK = 30;
const REST = 120;
const THUMBNAIL = { width: 90, height: 40 };

export class Viewer {
  #surface = part("plan");
  /** @type {Locator | null} */
  #locator = null;
  #camera = new Camera(THUMBNAIL, 0, 0, 1);
  #sheet = report.sheets[0];
  #visible = findings;
  /** @type {Finding | null} */
  #chosen = null;
  /** Whether the camera follows the size of the window. */
  #isFitted = true;
  #drawingTime = 0;
  #awaitsFrame = false;
  #restTimer = 0;
  #section = new Section(() => this.#drawOverlay());
  #plan;
  #tabs;

  /** @param {(finding: Finding) => void} choose */
  constructor(choose) {
    this.choose = choose;
    this.#plan = new Plan(choose);
    this.#surface.prepend(this.#plan.root);
    this.#tabs = sheetTabs((sheet) => this.open(sheet));
    part("viewer").hidden = false;
    part("sheets").hidden = report.sheets.length < 2;
    part("zoom-in").addEventListener("click", () => this.zoom(ZOOM_STEP));
    part("zoom-out").addEventListener("click", () => this.zoom(1 / ZOOM_STEP));
    part("fit").addEventListener("click", () => this.fit());
    steer(this.#surface, this);
    new ResizeObserver(() => this.#resize()).observe(this.#surface);
  }

  /** @param {Sheet} sheet */
  open(sheet) {
    this.#turnTo(sheet);
    this.fit();
  }

  /**
   * @param {Finding[]} visible
   * @param {Finding | null} chosen
   */
  mark(visible, chosen) {
    this.#visible = visible;
    if (chosen !== this.#chosen) this.#section.show(chosen);
    this.#chosen = chosen;
    this.#drawOverlay();
  }

  /**
   * A finding that is on no sheet leaves the view alone, unless that is of another file.
   * @param {Finding} finding
   */
  goTo(finding) {
    if (finding.sheet === null && finding.file === this.#sheet.file) return;
    const home =
      finding.sheet === null ? report.sheets.find(({ file }) => file === finding.file) : report.sheets[finding.sheet];
    // A type may have occurrences in many storeys.
    const sheet = outlinesOn(this.#sheet, finding).length > 0 ? this.#sheet : home;
    if (!sheet) return;
    if (sheet !== this.#sheet) this.#turnTo(sheet);
    this.#jump(closeUp(sheet, finding, this.#size()), !finding.position && outlinesOn(sheet, finding).length === 0);
  }

  fit() {
    this.#jump(this.#fitting(this.#sheet.frame), true);
  }

  /**
   * @param {number} across
   * @param {number} down
   */
  pan(across, down) {
    this.#glide(this.#camera.panned(across, down));
  }

  /** @param {number} factor */
  zoom(factor, across = this.#camera.width / 2, down = this.#camera.height / 2) {
    const { scale } = this.#camera;
    const least = Math.min(scale, this.#fitting(this.#sheet.bounds).scale / 8);
    const most = Math.max(scale, CLOSEST * report.files[this.#sheet.file].metres);
    this.#glide(this.#camera.zoomed(Math.min(most, Math.max(least, scale * factor)), across, down));
  }

  /**
   * @param {number} across
   * @param {number} down
   */
  tap(across, down) {
    const finding = this.#plan.markers.at(across, down, this.#chosen);
    if (finding) this.choose(finding);
  }

  /**
   * @param {number} across
   * @param {number} down
   */
  hover(across, down) {
    const file = report.files[this.#sheet.file];
    const [x, y] = this.#camera.placeAt(across, down).map((value) => coordinate(value, file));
    part("cursor").textContent = `x ${x}  y ${y} ${file.unit}`;
    this.#surface.classList.toggle("on-marker", this.#plan.markers.at(across, down, null) !== null);
  }

  #size() {
    return { width: this.#surface.clientWidth, height: this.#surface.clientHeight };
  }

  /** @param {Box} box */
  #fitting(box) {
    return Camera.fitting(this.#size(), box, report.files[this.#sheet.file]);
  }

  #resize() {
    const [size, { x, y, scale, width, height }] = [this.#size(), this.#camera];
    if (size.width === 0 || (size.width === width && size.height === height)) return;
    this.#jump(this.#isFitted ? this.#fitting(this.#sheet.frame) : new Camera(size, x, y, scale), this.#isFitted);
  }

  /** @param {Sheet} sheet */
  #turnTo(sheet) {
    this.#sheet = sheet;
    part("sheet-title").textContent = sheetTitle(sheet);
    part("sheet-caption").textContent = sheet.caption;
    part("cursor").textContent = "";
    part("key").replaceChildren(legend(sheet));
    for (const [other, tab] of this.#tabs) tab.ariaPressed = String(other === sheet);
    const tab = this.#tabs.get(sheet);
    if (tab) part("sheets").scrollLeft = tab.offsetLeft - (part("sheets").clientWidth - tab.clientWidth) / 2;
    this.#locator = new Locator(sheet, (box) => this.#jump(this.#fitting(box), box === sheet.frame));
    part("locator").replaceChildren(...this.#locator.parts);
  }

  /**
   * Draws at once.
   * @param {Camera} camera
   * @param {boolean} isFitted
   */
  #jump(camera, isFitted) {
    this.#camera = camera;
    this.#isFitted = isFitted;
    this.#drawGround();
    this.#drawOverlay();
  }

  /**
   * Draws with the next frame, since more moves may follow.
   * @param {Camera} camera
   */
  #glide(camera) {
    this.#camera = camera;
    this.#isFitted = false;
    clearTimeout(this.#restTimer);
    if (this.#awaitsFrame) return;
    this.#awaitsFrame = true;
    requestAnimationFrame(() => {
      this.#awaitsFrame = false;
      if (this.#drawingTime < QUICK) {
        this.#drawGround();
      } else {
        this.#plan.slideGround(this.#camera);
        this.#surface.ariaBusy = "true";
        this.#restTimer = setTimeout(() => this.#drawGround(), REST);
      }
      this.#drawOverlay();
    });
  }

  #drawGround() {
    clearTimeout(this.#restTimer);
    const start = performance.now();
    const isClose = this.#camera.scale > 1.2 * this.#fitting(this.#sheet.frame).scale;
    this.#plan.drawGround(this.#sheet, this.#camera, isClose);
    this.#drawingTime = performance.now() - start;
    this.#surface.ariaBusy = "false";
  }

  #drawOverlay() {
    const { x, y, scale } = this.#camera;
    this.#surface.dataset.view = JSON.stringify({ x, y, scale });
    const pen = this.#plan.drawOverlay(this.#sheet, this.#camera, this.#visible, this.#chosen);
    const trace = this.#chosen && shows(this.#sheet, this.#chosen) && this.#section.profile?.trace;
    if (trace) drawTrace(pen, trace, this.#camera);
    this.#locator?.follow(this.#camera);
  }
}

/**
 * A finding among the points around it, or its product among its neighbours, or else the whole sheet.
 * @param {Sheet} sheet
 * @param {Finding} finding
 * @param {{width: number, height: number}} size
 */
export function closeUp(sheet, finding, size) {
  const [file, { position }] = [report.files[sheet.file], finding];
  const whole = Camera.fitting(size, sheet.frame, file);
  const boxes = outlinesOn(sheet, finding).map((outline) => outline.box);
  if (!position && boxes.length > 0) {
    const [[left, bottom, right, top], room] = [union(boxes), AROUND_PRODUCT / file.metres];
    const close = Camera.fitting(size, [left - room, bottom - room, right + room, top + room], file);
    return close.scale < whole.scale && encloses(whole.box(), [left, bottom, right, top]) ? whole : close;
  }
  if (!position) return whole;
  const amongPoints = boxes.length === 0 && terrainsOf(sheet)[0]?.reach(position, NEIGHBOURS);
  const reach = finding.isOfAlignment ? AROUND_STATION / file.metres : amongPoints || 5 / file.metres;
  const scale = Math.min(Math.min(size.width, size.height) / 2 / reach, CLOSEST * file.metres);
  return new Camera(size, position[0], position[1], Math.max(scale, 1.5 * whole.scale));
}

/**
 * With the file's name, if there are several files.
 * @param {Sheet} sheet
 */
export function sheetTitle({ title, file }) {
  return [title, fileLabel(file)].filter(Boolean).join(" · ");
}

/**
 * Fills the strip below the plan. Each thumbnail is drawn when it first comes into sight.
 * @param {(sheet: Sheet) => void} open
 */
function sheetTabs(open) {
  /** @type {Map<Element, Sheet>} */
  const undrawn = new Map();
  const watcher = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      const sheet = undrawn.get(target);
      if (isIntersecting && sheet && undrawn.delete(target)) target.append(miniature(sheet, THUMBNAIL).canvas);
    }
  });
  const placed = findings.filter((finding) => finding.sheet !== null);
  const tabs = report.sheets.map((sheet) => {
    const own = placed.filter((finding) => shows(sheet, finding));
    const worst = SEVERITIES.find((severity) => own.some((finding) => finding.severity === severity));
    const tally = own.length > 0 && element("span", `tally ${worst}`, grouped(own.length));
    const thumbnail = element("span", "thumbnail");
    const names = [element("span", "name", sheet.title), element("span", "place", fileLabel(sheet.file))];
    const tab = button("tab", () => open(sheet), thumbnail, ...names, tally);
    tab.title = tab.ariaLabel = `${sheetTitle(sheet)}\n${sheet.caption}\n${amount(own.length, "finding")} in the plan`;
    undrawn.set(thumbnail, sheet);
    watcher.observe(thumbnail);
    part("sheets").append(tab);
    return /** @type {const} */ ([sheet, tab]);
  });
  return new Map(tabs);
}
