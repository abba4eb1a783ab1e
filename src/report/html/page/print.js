// The report for paper: each sheet whole, and then the findings that pass the filters, in full.

import { Camera } from "./camera.js";
import { excerpt, explanation, facts, remedy } from "./detail.js";
import { element, part, withCode } from "./elements.js";
import { legend } from "./furniture.js";
import { briefPlace, requirementHeading, ruleHeading } from "./list.js";
import { badge } from "./markers.js";
import { placeOn, shows } from "./places.js";
import { Plan } from "./plan.js";
import { byRule, findings, report, unlisted } from "./report.js";
import { closeUp, sheetTitle } from "./viewer.js";
import { amount, grouped, sentence } from "./words.js";

/** In CSS pixels. Two sheets fit on a page of A4 or Letter. */
const SHEET = { width: 680, height: 360 };
const INSET = { width: 230, height: 170 };
const MOST_SHEETS = 24;
const MOST_INSETS = 24;
/** Of each rule, so many findings are printed in full, and so many in all. */
const IN_FULL = 3;
const IN_ALL = 25;

/** @param {Finding[]} visible */
export function layOutPaper(visible) {
  /** @param {Sheet} sheet */
  const isMarked = (sheet) => visible.some((finding) => shows(sheet, finding));
  const sheets = [...report.sheets.filter(isMarked), ...report.sheets.filter((sheet) => !isMarked(sheet))];
  const groups = [...byRule(visible)];
  const placed = groups
    .flatMap(([, group]) => group.slice(0, IN_FULL))
    .filter((finding) => finding.sheet !== null && placeOn(report.sheets[finding.sheet], finding));
  const withInset = new Set(placed.slice(0, MOST_INSETS));
  const filtered = findings.length - visible.length;
  const paper = element(
    "div",
    "",
    ...sheets.slice(0, MOST_SHEETS).map((sheet) => figure(sheet, visible)),
    sheets.length > MOST_SHEETS &&
      element("p", "aside", `Not printed: ${amount(sheets.length - MOST_SHEETS, "plan")}.`),
    report.requirements.length > 0 && element("section", "", ...report.requirements.map(requirementHeading)),
    filtered > 0 && element("p", "aside", `The filters leave out ${amount(filtered, "finding")}.`),
    ...groups.map(([rule, group]) => chapter(rule, group, withInset)),
  );
  part("paper").replaceChildren(paper);
}

/**
 * @param {Sheet} sheet
 * @param {Camera} camera
 * @param {Finding[]} visible
 * @param {Finding | null} chosen
 */
function stillPlan(sheet, camera, visible, chosen) {
  const plan = new Plan(() => {});
  plan.drawGround(sheet, camera, chosen !== null);
  plan.drawOverlay(sheet, camera, visible, chosen);
  Object.assign(plan.root.style, { width: `${camera.width}px`, height: `${camera.height}px` });
  return plan.root;
}

/**
 * @param {Sheet} sheet
 * @param {Finding[]} visible
 */
function figure(sheet, visible) {
  const camera = Camera.fitting(SHEET, sheet.frame, report.files[sheet.file]);
  const strays = sheet.strays && `; ${sheet.strays} outside the frame`;
  const caption = element("figcaption", "", element("h2", "", sheetTitle(sheet)), sheet.caption, strays);
  return element("figure", "", caption, stillPlan(sheet, camera, visible, null), legend(sheet));
}

/**
 * @param {Rule} rule
 * @param {Finding[]} group
 * @param {Set<Finding>} withInset
 */
function chapter(rule, group, withInset) {
  const entries = group.slice(0, IN_ALL).map((finding, index) => {
    const heading = element("h4", "", badge(finding), element("span", "", ...withCode(sentence(finding.message))));
    if (index >= IN_FULL) return element("article", "brief", heading, briefPlace(finding));
    const sheet = withInset.has(finding) && finding.sheet !== null && report.sheets[finding.sheet];
    const inset = sheet && stillPlan(sheet, closeUp(sheet, finding, INSET), [finding], finding);
    const source = finding.excerpt.length > 0 && excerpt(finding);
    return element("article", "", inset, heading, ...remedy(finding), facts(finding), source);
  });
  const rest = group.length - entries.length + unlisted(rule);
  const more = rest > 0 && element("p", "aside", `${grouped(rest)} more of this rule are not printed.`);
  const cause = rule.fold !== null && element("p", "aside", `From ${report.folds[rule.fold].exporter}`);
  return element("section", "", ruleHeading(rule, group), cause, explanation(rule), ...entries, more);
}
