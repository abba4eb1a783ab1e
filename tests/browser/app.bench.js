// node tests/browser/app.bench.js MODEL: the time from a drop to the report, beside the command line on one core.

import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";

import { APP, BINARY, drop, launch, openApp, reportIsShown } from "./app.js";

const model = resolve(process.argv[2]);
const browser = await launch();

async function median(prepare) {
  const seconds = [];
  for (let run = 0; run < 3; run++) {
    const work = await prepare();
    const start = performance.now();
    await work();
    seconds.push((performance.now() - start) / 1000);
  }
  return seconds.sort((a, b) => a - b)[1];
}

function commandLine(format) {
  const options = { env: { ...process.env, RAYON_NUM_THREADS: "1" }, stdio: "ignore" };
  return median(() => () => spawnSync(BINARY, ["check", "--no-config", "--format", format, model], options));
}

const [text, html] = [await commandLine("text"), await commandLine("html")];
let page;
const inPage = await median(async () => {
  await page?.close();
  page = await openApp(browser);
  return () => drop(page, [model]).then(() => reportIsShown(page));
});
await browser.close();

const beside = (seconds) => `${seconds.toFixed(2)} s, ratio ${(inPage / seconds).toFixed(1)}`;
console.log(`page of ${(statSync(APP).size / 1e6).toFixed(1)} MB: ${inPage.toFixed(2)} s`);
console.log(`one core, text report: ${beside(text)}; HTML report: ${beside(html)}`);
