// One sheet drawn at one scale, on screen or for paper.

import { Camera } from "./camera.js";
import { Contours } from "./contours.js";
import { blankCanvas, element } from "./elements.js";
import { drawGrid, northArrow, scaleBar } from "./furniture.js";
import { Lettering } from "./lettering.js";
import { drawLinework } from "./linework.js";
import { Markers } from "./markers.js";
import { drawOutlines, writeRoomNames } from "./outlines.js";
import { shows } from "./places.js";
import { drawRelief } from "./relief.js";
import { report } from "./report.js";
import { drawRoutes } from "./routes.js";

export class Plan {
  /** The terrain, which is slow to draw, and the camera that it was drawn for. */
  #ground = element("canvas", "ground");
  /** @type {Camera | null} */
  #groundCamera = null;
  #overlay = element("canvas", "overlay");
  #furniture = element("div", "furniture");

  /** @param {(finding: Finding) => void} choose Is called when a marker is clicked. */
  constructor(choose) {
    this.markers = new Markers(choose);
    this.root = element("div", "drawing", this.#ground, this.#overlay, this.#furniture, this.markers.root);
  }

  /**
   * @param {Sheet} sheet
   * @param {Camera} camera
   * @param {boolean} hasHeights
   */
  drawGround(sheet, camera, hasHeights) {
    const pen = blankCanvas(this.#ground, camera);
    const [lettering, contours] = [new Lettering(pen, camera), new Contours(sheet, camera)];
    drawRelief(pen, sheet, camera);
    contours.draw(pen);
    if (!sheet.isSite) drawLinework(pen, sheet, camera, hasHeights ? lettering : null);
    drawOutlines(pen, sheet, camera);
    drawRoutes(pen, sheet, camera, lettering);
    writeRoomNames(lettering, sheet, camera);
    contours.label(lettering);
    this.#ground.style.transform = "";
    this.#groundCamera = camera;
  }

  /**
   * Stretches the last drawing of the terrain to fit a camera that is still moving.
   * @param {Camera} camera
   */
  slideGround(camera) {
    if (!this.#groundCamera) return;
    const [left, , , top] = this.#groundCamera.box();
    const shift = `translate(${camera.across(left)}px, ${camera.down(top)}px)`;
    this.#ground.style.transform = `${shift} scale(${camera.scale / this.#groundCamera.scale})`;
  }

  /**
   * It gives the pen, for drawing more on top.
   * @param {Sheet} sheet
   * @param {Camera} camera
   * @param {Finding[]} visible
   * @param {Finding | null} chosen
   */
  drawOverlay(sheet, camera, visible, chosen) {
    const pen = blankCanvas(this.#overlay, camera);
    const marked = visible.filter((finding) => shows(sheet, finding));
    drawGrid(pen, camera);
    this.markers.draw(pen, sheet, camera, marked, chosen);
    this.#furniture.replaceChildren(scaleBar(camera, report.files[sheet.file]), northArrow());
    return pen;
  }
}

/**
 * A whole sheet, small.
 * @param {Sheet} sheet
 * @param {{width: number, height: number}} size
 */
export function miniature(sheet, size) {
  const canvas = element("canvas", "miniature");
  const camera = Camera.fitting(size, sheet.frame, report.files[sheet.file]);
  const pen = blankCanvas(canvas, size);
  drawRelief(pen, sheet, camera);
  if (sheet.terrains.every((index) => report.terrains[index].triangles === 0)) drawLinework(pen, sheet, camera, null);
  drawOutlines(pen, sheet, camera);
  drawRoutes(pen, sheet, camera, null);
  return { canvas, camera };
}
