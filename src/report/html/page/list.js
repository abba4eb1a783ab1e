// The findings by rule, and the filters above them.

import { button, element, part } from "./elements.js";
import { badge } from "./markers.js";
import { SEVERITIES, byRule, fileLabel, findings, report, unlisted } from "./report.js";
import { amount, grouped, sentence } from "./words.js";

/** How many findings of a rule are listed at first, and how many more with each click. */
const AT_FIRST = 4;
const AT_A_TIME = 100;

export class Filters {
  #rule = /** @type {HTMLSelectElement} */ (part("rule-filter"));
  #file = /** @type {HTMLSelectElement} */ (part("file-filter"));
  /** @type {Map<Severity, HTMLInputElement>} */
  #severities = new Map();

  /** @param {() => void} changed */
  constructor(changed) {
    SEVERITIES.forEach((severity, index) => {
      const count = report.rules.reduce((sum, rule) => sum + rule.totals[index], 0);
      const box = Object.assign(element("input", ""), { type: "checkbox", checked: true });
      this.#severities.set(severity, box);
      if (count > 0) part("severities").append(element("label", severity, box, amount(count, severity)));
    });
    const rules = report.rules.map(({ name, totals: [errors, warnings, notes] }, index) => {
      return new Option(`${name} (${grouped(errors + warnings + notes)})`, String(index));
    });
    this.#rule.append(new Option("All rules", ""), ...rules);
    const files = [...new Set(findings.map((finding) => finding.file))].sort((a, b) => a - b);
    this.#file.append(new Option("All files", ""));
    for (const file of files) this.#file.append(new Option(report.files[file].path, String(file)));
    this.#file.hidden = files.length < 2;
    part("filters").addEventListener("change", changed);
  }

  /** The findings that pass. */
  visible() {
    const [rule, file] = [this.#rule.value, this.#file.value];
    return findings.filter(
      (finding) =>
        this.#severities.get(finding.severity)?.checked &&
        (rule === "" || finding.rule === Number(rule)) &&
        (file === "" || finding.file === Number(file)),
    );
  }

  clear() {
    this.#rule.value = this.#file.value = "";
    for (const box of this.#severities.values()) box.checked = true;
  }
}

export class List {
  /** @type {Map<Rule, number>} */
  #lengths = new Map();
  /** @type {Map<Finding, HTMLElement>} */
  #rows = new Map();
  /** @type {Finding[]} */
  #visible = [];
  /** @type {Finding | null} */
  #chosen = null;

  /** @param {(finding: Finding) => void} choose */
  constructor(choose) {
    this.choose = choose;
    part("findings").hidden = findings.length === 0;
  }

  /**
   * @param {Finding[]} visible
   * @param {Finding | null} chosen
   */
  show(visible, chosen) {
    const hadFocus = part("list").contains(document.activeElement);
    const isListed = visible === this.#visible && (!chosen || this.#rows.has(chosen));
    this.#visible = visible;
    this.#chosen = chosen;
    if (!isListed) this.#build();
    this.#highlight();
    const row = chosen && this.#rows.get(chosen);
    if (!row) return;
    if (hadFocus) row.focus({ preventScroll: true });
    scrollWithin(part("list"), row);
  }

  #build() {
    this.#rows.clear();
    const groups = byRule(this.#visible);
    const sections = [...groups].map(([rule, group]) => this.#section(rule, group, groups.size === 1));
    const nothing = element("p", "aside", "No finding passes these filters.");
    part("list").replaceChildren(...(sections.length > 0 ? sections : [nothing]));
  }

  #highlight() {
    for (const [finding, row] of this.#rows) row.ariaCurrent = finding === this.#chosen ? "true" : null;
  }

  /**
   * @param {Rule} rule
   * @param {Finding[]} group
   * @param {boolean} isAlone
   */
  #section(rule, group, isAlone) {
    const length = Math.max(this.#lengths.get(rule) ?? 0, isAlone ? AT_A_TIME : AT_FIRST);
    const listed = group.filter((finding, index) => index < length || finding === this.#chosen);
    const rest = group.length - listed.length;
    const lengthen = () => {
      this.#lengths.set(rule, length + AT_A_TIME);
      this.#build();
      this.#highlight();
      this.#rows.get(group[length])?.focus();
    };
    const more = rest > AT_A_TIME ? `Show ${AT_A_TIME} more of ${grouped(rest)}` : `Show ${rest} more`;
    return element(
      "section",
      "",
      ruleHeading(rule, group),
      element("ol", "", ...listed.map((finding) => element("li", "", this.#row(finding)))),
      rest > 0 && button("more", lengthen, more),
      unlisted(rule) > 0 && element("p", "aside", `The page has no room for another ${grouped(unlisted(rule))}.`),
    );
  }

  /** @param {Finding} finding */
  #row(finding) {
    const message = element("span", "message", sentence(finding.message));
    const row = button("finding", () => this.choose(finding), badge(finding), message, briefPlace(finding));
    this.#rows.set(finding, row);
    return row;
  }
}

/**
 * @param {Rule} rule
 * @param {Finding[]} group
 */
export function ruleHeading(rule, group) {
  const count = element("span", "", amount(group.length, "finding"), unlisted(rule) > 0 && " listed");
  return element("h3", "rule", rule.summary, element("small", "", element("code", "", rule.name), count));
}

/** @param {Finding} finding */
export function briefPlace({ file, product, line }) {
  const parts = [fileLabel(file), product !== null && report.products[product].label, `line ${line}`];
  return element("span", "place", parts.filter(Boolean).join(" · "));
}

/**
 * Unlike `scrollIntoView`, this leaves the page itself where it is.
 * @param {HTMLElement} pane
 * @param {HTMLElement} row
 */
function scrollWithin(pane, row) {
  const [outer, inner] = [pane.getBoundingClientRect(), row.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) pane.scrollTop += inner.top - outer.top - outer.height / 3;
}
