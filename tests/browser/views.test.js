// Storeys, contours and sections, alignments, folds and requirements.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { ground, house, numberedSurvey } from "./models.js";
import { NORTH_FIELD, ROOT, colourAt, coverage, labels, open, pixelOf, saved, view, written } from "./reports.js";

const HOUSE_RULES = ["--select", "property/unknown-name,schema/attribute-type"];

const isRed = ([red, green, , opacity]) => opacity > 50 && red > green + 60;

test("each storey has a plan, with the faulty product marked", async (context) => {
  const page = await open(context, saved("house.ifc", house(3)), ...HOUSE_RULES);
  assert.deepEqual(await page.locator(".tab .name").allTextContents(), ["Downstairs", "Upstairs"]);
  assert.equal(await page.textContent("#sheet-title"), "Upstairs");
  assert.deepEqual(await labels(page), ["Room 0", "Room 1", "Room 2"]);
  assert.deepEqual(await colourAt(page, "ground", [7, 0]), [0x5d, 0x68, 0x75, 255]);
  assert.ok(isRed(await colourAt(page, "overlay", [0.5, 0.1])));
  assert.ok(!isRed(await colourAt(page, "overlay", [7, 0.1])));

  await page.click("#plan", { position: await pixelOf(page, [0.5, 0.1]) });
  assert.match(await page.textContent("#detail .facts"), /Upstairs wall 0.*StoreyUpstairs/);
  const { x, y } = await view(page);
  assert.ok(Math.hypot(x - 2, y) < 1e-6 && (await page.isHidden("#section")));
});

test("the exporter's findings are folded under its name, after the author's", async (context) => {
  const page = await open(context, saved("house.ifc", house(3)), ...HOUSE_RULES);
  assert.equal(await page.textContent(".fold"), "From Drafter 73 errors in 3 products");
  assert.equal(await page.locator(".finding").count(), 1);
  await page.click(".tab:has-text('Downstairs')");
  assert.equal(await page.locator(".marker").count(), 0);

  await page.click(".fold");
  assert.deepEqual([await page.locator(".finding").count(), await page.locator(".marker").count()], [4, 3]);
  await page.click(".fold");
  await page.click("#first button:has-text('From Drafter 7')");
  assert.match(await page.textContent(".finding[aria-current]"), /Downstairs wall 0/);
  assert.match(await page.textContent("#detail .facts"), /Caused byDrafter 7/);
});

test("no heading shows a backtick", async (context) => {
  const model = join(ROOT, "fixtures/survey/identifier.fail.ifc");
  const page = await open(context, model);
  await page.keyboard.press("n");
  assert.equal(await page.textContent("h3.rule > code"), "SurveyPoints");
  assert.doesNotMatch((await page.locator("h2, h3, #first, #rules").allTextContents()).join(), /`/);
});

test("contours are labelled, and become finer close up", async (context) => {
  const page = await open(context, NORTH_FIELD);
  assert.deepEqual([...new Set(await labels(page))].sort(), ["86", "87", "88", "89", "90", "91"]);
  for (let step = 0; step < 3; step++) await page.keyboard.press("+");
  assert.ok((await labels(page)).some((label) => /^\d\d\.\d$/.test(label)));
});

test("a section runs through the chosen finding, and can be turned", async (context) => {
  const points = ground(14);
  points[75][2] += 30;
  const page = await open(context, written("spike.ifc", [{ name: "Field", points }]));
  assert.ok(await page.isHidden("#section"));
  await page.keyboard.press("n");
  assert.match(await page.textContent("#section-title"), /west to east/);
  const [low, high] = JSON.parse(await page.getAttribute("#profile", "data-heights"));
  assert.ok(Math.abs(high - points[75][2]) < 0.001 && Math.abs(high - low - 30) < 1, `${low} to ${high}`);
  assert.ok((await labels(page, "#profile")).includes(points[75][2].toFixed(3)));
  assert.ok((await labels(page, "#plan .overlay")).includes("B"));

  await page.click("#turn");
  assert.match(await page.textContent("#section-title"), /south-west to north-east/);
  await page.keyboard.press("Escape");
  assert.ok(await page.isHidden("#section"));
});

test("points show their numbers close up", async (context) => {
  const points = ground(14);
  points[75][2] += 30;
  const page = await open(context, saved("numbered.ifc", numberedSurvey(points)), "--select", "facet");
  await page.keyboard.press("n");
  const written = await labels(page);
  assert.deepEqual(written.slice(0, 2), ["P1075", points[75][2].toFixed(3)]);
});

test("ground that nobody measured is hatched, and left out of the area", async (context) => {
  const points = ground(60, [0, 0]).filter(([x, y]) => x < 9 || y < 9);
  const page = await open(context, written("corner.ifc", [{ name: "Corner", points }]));
  const [surveyed, all] = (await page.textContent("#sheet-caption")).match(/[\d,]+(?= m²)/g);
  assert.ok(Number(all.replace(",", "")) > 3 * Number(surveyed.replace(",", "")));
  assert.match(await page.textContent(".legend"), /Not surveyed/);
  const [red, green, blue, opacity] = await colourAt(page, "ground", [50, 50]);
  assert.ok(opacity === 255 && red > 200 && blue > green && green > red);
});

test("an alignment has its stations in plan, and a long section at a finding", async (context) => {
  const page = await open(context, join(ROOT, "fixtures/alignment/gap.fail-vertical.ifc"), "--select", "alignment");
  const inPlan = await labels(page);
  assert.ok(
    ["Mill Lane", "0+000", "0+100"].every((label) => inPlan.includes(label)),
    inPlan.join(),
  );
  assert.equal((await colourAt(page, "ground", [33, 0]))[3], 255);

  await page.keyboard.press("n");
  assert.equal(await page.textContent("#section-title"), "Long section of Mill Lane");
  assert.match(await page.textContent("#detail .facts"), /Station0\+150 of Mill Lane/);
  assert.deepEqual((await labels(page, "#profile")).slice(-2), ["0+150", "40.780"]);
  assert.deepEqual(JSON.parse(await page.getAttribute("#profile", "data-heights")).map(Math.round), [40, 41]);
});

test("the view by requirement has the passes too", async (context) => {
  const [model, ids] = ["requirement.fail.ifc", "walls.ids"].map((name) => join(ROOT, "fixtures/ids", name));
  const page = await open(context, model, "--ids", ids, "--select", "ids");
  await page.click("#by-requirement");
  assert.deepEqual(await page.locator(".requirement .status").allTextContents(), ["Failed", "Passed"]);
  await page.click(".requirement:has-text('Walls are rated') .finding");
  assert.match(await page.textContent("#detail .facts"), /RequirementWalls are rated/);
});

test("a model that meets all requirements still lists them", async (context) => {
  const [model, ids] = ["requirement.pass.ifc", "walls.ids"].map((name) => join(ROOT, "fixtures/ids", name));
  const page = await open(context, model, "--ids", ids, "--select", "ids");
  assert.equal(await page.locator(".requirement .status.passed:visible").count(), 2);
});

test("the page works in a sandboxed frame, with no address or storage of its own", async (context) => {
  const page = await open(context, NORTH_FIELD);
  await page.goto("about:blank");
  await page.evaluate(
    (srcdoc) => {
      const frame = Object.assign(document.createElement("iframe"), {
        sandbox: "allow-scripts",
        width: 1400,
        height: 860,
      });
      document.body.append(Object.assign(frame, { srcdoc }));
    },
    readFileSync(page.path, "utf8"),
  );
  const frame = page.frameLocator("iframe");
  await frame.locator(".finding").first().click();
  assert.match(await frame.locator("#section-title").textContent(), /Section/);
});

test("a building of 40,000 products makes a small page", async (context) => {
  const page = await open(context, saved("large.ifc", house(10_000)), ...HOUSE_RULES);
  assert.ok(page.bytes < 10e6, `${page.bytes} bytes`);
  assert.match(await page.textContent("#sheet-caption"), /20,000 products/);
  assert.ok((await coverage(page)) > 0.1);
});
