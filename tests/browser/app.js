// Drives the page that is the whole checker, for its tests and its benchmark.

import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "../..");
export const BINARY = process.env.IFCLINT ?? join(ROOT, "target/release/ifclint");
export const APP = join(ROOT, "target/dist/ifclint.html");

export function launch() {
  const onPath = process.env.PATH.split(delimiter).map((directory) => join(directory, "chromium"));
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
}

export async function openApp(browser) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(APP).href);
  return page;
}

/** Drags files from the desktop to the middle of the page, and drops them. */
export async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  await session.send("Input.dispatchDragEvent", { type: "dragEnter", x: 700, y: 500, data });
  await page.locator("#target").waitFor();
  for (const type of ["dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 700, y: 500, data });
  }
}

export async function reportIsShown(page) {
  await page.locator("#report:not([hidden]), #notice:not([hidden])").waitFor();
  if (await page.locator("#notice").isVisible()) {
    throw new Error(await page.locator("#notice").textContent());
  }
}
