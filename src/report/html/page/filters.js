// The filters above the list.

import { element, part } from "./elements.js";
import { SEVERITIES, findings, report } from "./report.js";
import { amount, grouped } from "./words.js";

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
    const rules = report.rules.map(({ name, fold, totals: [errors, warnings, notes] }, index) => {
      const exporter = fold !== null && report.folds.length > 1 ? `, ${report.folds[fold].exporter}` : "";
      return new Option(`${name}${exporter} (${grouped(errors + warnings + notes)})`, String(index));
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
