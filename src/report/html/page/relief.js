// Shades triangles by height, pixel by pixel. A canvas path for each would take seconds, and WebGL is often missing
// on remote desktops.

import { SHADES, terrainsOf } from "./terrain.js";

/** @import { Camera } from "./camera.js" */
/** @import { Terrain } from "./terrain.js" */

/** How much lighter or darker than level ground a slope can be. */
const CONTRAST = 0.2;
/** Ground that nobody measured is hatched: the pixel between the lines, that of the lines, and their distance. */
const HATCH = new Uint32Array(new Uint8Array([238, 240, 242, 255, 205, 210, 216, 255]).buffer);
const HATCH_SPACING = 14;

/**
 * Replaces all that is on the canvas.
 * @param {CanvasRenderingContext2D} pen
 * @param {Sheet} sheet
 * @param {Camera} camera
 */
export function drawRelief(pen, sheet, camera) {
  const image = pen.createImageData(pen.canvas.width, pen.canvas.height);
  const palette = shadedColours(sheet.bands);
  for (const terrain of terrainsOf(sheet)) fillTriangles(image, terrain, sheet.bands, palette, camera);
  pen.putImageData(image, 0, 0);
}

/**
 * For each shade, the pixel of each band.
 * @param {Bands} bands
 */
function shadedColours({ colours }) {
  return Array.from({ length: SHADES }, (_, shade) => {
    const light = CONTRAST * ((2 * shade) / (SHADES - 1) - 1);
    /** @param {number} channel */
    const lit = (channel) => channel + light * (light < 0 ? channel : 255 - channel);
    return new Uint32Array(new Uint8ClampedArray(colours.flatMap((colour) => [...colour.map(lit), 255])).buffer);
  });
}

/**
 * @param {ImageData} image
 * @param {Terrain} terrain
 * @param {Bands} bands
 * @param {Uint32Array[]} palette
 * @param {Camera} camera
 */
function fillTriangles({ data, width, height }, terrain, bands, palette, camera) {
  const pixels = new Uint32Array(data.buffer);
  const density = width / camera.width;
  // Shifted by half a pixel, so that the centres of pixels are whole numbers.
  const x = terrain.x.map((x) => camera.across(x) * density - 0.5);
  const y = terrain.y.map((y) => camera.down(y) * density - 0.5);
  const { z, triangles, shades } = terrain;
  const highest = bands.colours.length - 1;

  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    let top = triangles[3 * triangle];
    let middle = triangles[3 * triangle + 1];
    let bottom = triangles[3 * triangle + 2];
    if (y[top] > y[middle]) [top, middle] = [middle, top];
    if (y[middle] > y[bottom]) [middle, bottom] = [bottom, middle];
    if (y[top] > y[middle]) [top, middle] = [middle, top];
    const colours = triangle < terrain.surveyed ? palette[shades[triangle]] : null;

    const lastRow = Math.min(height, y[bottom]);
    for (let row = Math.max(0, Math.ceil(y[top])); row < lastRow; row++) {
      const from = row < y[middle] ? top : middle;
      const to = row < y[middle] ? middle : bottom;
      const alongLong = (row - y[top]) / (y[bottom] - y[top]);
      const alongShort = (row - y[from]) / (y[to] - y[from]);
      const longX = x[top] + alongLong * (x[bottom] - x[top]);
      const shortX = x[from] + alongShort * (x[to] - x[from]);
      const longZ = z[top] + alongLong * (z[bottom] - z[top]);
      const shortZ = z[from] + alongShort * (z[to] - z[from]);
      const longBand = (longZ - bands.foot) / bands.step;
      const slope = (shortZ - longZ) / bands.step / (shortX - longX);

      const end = Math.min(width, Math.max(longX, shortX));
      for (let column = Math.max(0, Math.ceil(Math.min(longX, shortX))); column < end; column++) {
        const band = longBand + (column - longX) * slope;
        const pixel = row * width + column;
        if (colours) pixels[pixel] = colours[band > highest ? highest : band > 0 ? band | 0 : 0];
        // Fill hides no ground, also not that of another terrain.
        else pixels[pixel] ||= HATCH[(row + column) % HATCH_SPACING < 2 ? 1 : 0];
      }
    }
  }
}
