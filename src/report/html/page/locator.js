// Tells where the view is on its sheet: an inset when it is close up, and a notice about what lies far away.

import { contains, encloses } from "./camera.js";
import { button, element } from "./elements.js";
import { miniature } from "./plan.js";
import { report } from "./report.js";
import { distance } from "./words.js";

/** @import { Camera } from "./camera.js" */

const INSET_SIZE = { width: 120, height: 90 };

export class Locator {
  #window = element("span", "window");
  #away = element("span", "");
  #sheet;
  #camera;
  #inset;
  #strays;
  #wayBack;

  /**
   * @param {Sheet} sheet
   * @param {(box: Box) => void} show Fits the view to a box.
   */
  constructor(sheet, show) {
    const { canvas, camera } = miniature(sheet, INSET_SIZE);
    const showAll = button("", () => show(sheet.bounds), "Show all");
    const goBack = button("", () => show(sheet.frame), "Go back");
    this.#sheet = sheet;
    this.#camera = camera;
    this.#inset = element("div", "inset", canvas, this.#window);
    this.#strays = element("p", "notice", `${sheet.strays} outside the rest`, showAll);
    this.#wayBack = element("p", "notice", this.#away, goBack);
    this.parts = [this.#inset, this.#strays, this.#wayBack];
  }

  /** @param {Camera} view */
  follow(view) {
    const { frame, bounds, terrains, outlines, routes, file } = this.#sheet;
    const box = view.box();
    const nearest = [clamp(view.x, frame[0], frame[2]), clamp(view.y, frame[1], frame[3])];
    const [seesAll, seesSome] = [encloses(box, frame), contains(box, nearest)];
    this.#inset.hidden = seesAll || !seesSome || (terrains.length + routes.length === 0 && !outlines);
    this.#strays.hidden = !this.#sheet.strays || !seesAll || encloses(box, bounds);
    this.#wayBack.hidden = seesSome;
    const away = distance(Math.hypot(view.x - nearest[0], view.y - nearest[1]), report.files[file]);
    this.#away.textContent = `The rest lies ${away} from here`;

    const small = this.#camera;
    Object.assign(this.#window.style, {
      left: `${small.across(view.x)}px`,
      top: `${small.down(view.y)}px`,
      width: `${(box[2] - box[0]) * small.scale}px`,
      height: `${(box[3] - box[1]) * small.scale}px`,
    });
  }
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
function clamp(value, least, most) {
  return Math.min(most, Math.max(least, value));
}
