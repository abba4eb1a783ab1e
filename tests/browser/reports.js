// Opens real reports in headless Chromium. Every test also fails on a console message or a request.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

import { model } from "./models.js";

export const ROOT = resolve(import.meta.dirname, "../..");
const BINARY = process.env.IFCLINT ?? join(ROOT, "target/release/ifclint");
export const NORTH_FIELD = join(ROOT, "fixtures/north-field.ifc");

const folder = mkdtempSync(join(tmpdir(), "ifclint"));
const onPath = process.env.PATH.split(delimiter).map((directory) => join(directory, "chromium"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Writes a file, and gives its path. */
export function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Writes a model of these sites, and gives its path. */
export function written(name, sites, prefix) {
  return saved(name, model(sites, prefix));
}

/** Checks models and opens the report. Unless flags select others, only the terrain rules run. */
export async function open(context, ...modelsAndFlags) {
  const path = join(folder, "report.html");
  const selection = modelsAndFlags.includes("--select") ? [] : ["--select", "step,survey,facet,tin"];
  const flags = ["--no-config", ...selection, "--quiet", "--output", path];
  const { status, stderr } = spawnSync(BINARY, ["check", ...flags, ...modelsAndFlags], { encoding: "utf8" });
  assert.ok(status === 0 || status === 1, stderr);

  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const address = pathToFileURL(path).href;
  const trouble = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.stack));
  page.on("request", (request) => request.url() === address || trouble.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(trouble, []);
  });
  // A canvas keeps no text, so each notes what was written on it since it was last cleared.
  await page.addInitScript(() => {
    const { fillText, scale } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.scale = function (...factors) {
      this.canvas.labels = [];
      scale.call(this, ...factors);
    };
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      this.canvas.labels.push(text);
      fillText.call(this, text, ...place);
    };
  });
  await page.goto(address);
  return Object.assign(page, { path, bytes: statSync(path).size });
}

/** Where the camera is, once the plan is drawn for it. */
export async function view(page) {
  // A change of size is noticed only after the callbacks of its frame.
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.waitForSelector("#plan:not([aria-busy=true])");
  return JSON.parse(await page.getAttribute("#plan", "data-view"));
}

/** The share of the plan that terrain covers. */
export async function coverage(page) {
  await view(page);
  return page.$eval("#plan .ground", (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter(Boolean).length / (canvas.width * canvas.height);
  });
}

/** What is written on a canvas, once the plan is drawn. */
export async function labels(page, canvas = "#plan .ground") {
  await view(page);
  return page.$eval(canvas, ({ labels }) => labels);
}

/** Where a place of the model is, in pixels from the corner of the plan. */
export async function pixelOf(page, [x, y]) {
  const [camera, { width, height }] = [await view(page), await page.locator("#plan").boundingBox()];
  return { x: width / 2 + (x - camera.x) * camera.scale, y: height / 2 - (y - camera.y) * camera.scale };
}

/** Red, green, blue and opacity at a place of the model, in the layer `ground` or `overlay`. */
export async function colourAt(page, layer, place) {
  const read = (canvas, { x, y }) => {
    const density = canvas.width / canvas.clientWidth;
    return [...canvas.getContext("2d").getImageData(x * density, y * density, 1, 1).data];
  };
  return page.$eval(`#plan .${layer}`, read, await pixelOf(page, place));
}
