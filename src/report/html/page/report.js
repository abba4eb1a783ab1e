// The report that the page carries.

import { part } from "./elements.js";

/** @type {ReportData} */
export const report = JSON.parse(part("data").textContent ?? "");

/** @type {Finding[]} */
export const findings = report.findings.map((finding, index) => ({ ...finding, number: index + 1 }));

/**
 * In the order of a rule's totals.
 * @type {Severity[]}
 */
export const SEVERITIES = ["error", "warning", "note"];

/**
 * The findings of each rule, in their order.
 * @param {Finding[]} some
 */
export function byRule(some) {
  /** @type {Map<Rule, Finding[]>} */
  const groups = new Map();
  for (const finding of some) {
    const rule = report.rules[finding.rule];
    const group = groups.get(rule);
    if (group) group.push(finding);
    else groups.set(rule, [finding]);
  }
  return groups;
}

const listedByRule = byRule(findings);

/**
 * How many findings of a rule the page had no room for.
 * @param {Rule} rule
 */
export function unlisted(rule) {
  return rule.totals.reduce((sum, count) => sum + count) - (listedByRule.get(rule)?.length ?? 0);
}

/**
 * The name of a file, if there are several to tell apart.
 * @param {number} file
 */
export function fileLabel(file) {
  return report.files.length > 1 ? report.files[file].path.replace(/.*\//, "") : "";
}
