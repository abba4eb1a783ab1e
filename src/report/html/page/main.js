// Holds which findings are visible and which is chosen, and keeps the list, the plan and the side pane in step.

import { showDetail } from "./detail.js";
import { part } from "./elements.js";
import { bindKeys } from "./gestures.js";
import { Filters, List } from "./list.js";
import { layOutPaper } from "./print.js";
import { findings, report, shows } from "./report.js";
import { Viewer } from "./viewer.js";

let visible = findings;
/** @type {Finding | null} */
let chosen = null;

const filters = new Filters(applyFilters);
const list = new List(choose);
const viewer = report.sheets.length > 0 ? new Viewer(choose) : null;

function refresh() {
  list.show(visible, chosen);
  showDetail(visible, chosen);
  viewer?.mark(visible, chosen);
}

function applyFilters() {
  visible = filters.visible();
  if (chosen && !visible.includes(chosen)) chosen = null;
  refresh();
}

/** @param {Finding | null | undefined} finding */
function choose(finding) {
  chosen = finding ?? null;
  if (chosen && !visible.includes(chosen)) {
    filters.clear();
    visible = findings;
  }
  refresh();
  if (chosen) viewer?.goTo(chosen);
}

/** @param {1 | -1} direction */
function step(direction) {
  const next = chosen ? visible.indexOf(chosen) + direction : Math.min(0, direction);
  choose(visible.at(next % visible.length));
}

function close() {
  const wasInDetail = part("detail").contains(document.activeElement);
  const row = part("list").querySelector("[aria-current]");
  choose(null);
  if (wasInDetail && row instanceof HTMLElement) row.focus();
}

/** The address `report.html#12` opens finding 12. */
function followAddress() {
  const finding = findings[Number(location.hash.slice(1)) - 1];
  if (finding) choose(finding);
}

part("previous").addEventListener("click", () => step(-1));
part("next").addEventListener("click", () => step(1));
part("close").addEventListener("click", close);
for (const selector of ["#first button", "#rules button"]) {
  for (const [rule, entry] of document.querySelectorAll(selector).entries()) {
    entry.addEventListener("click", () => choose(findings.find((finding) => finding.rule === rule)));
  }
}
bindKeys(document.body, { n: () => step(1), p: () => step(-1), Escape: close });
bindKeys(part("list"), { ArrowDown: () => step(1), ArrowUp: () => step(-1) });
addEventListener("hashchange", followAddress);
addEventListener("beforeprint", () => layOutPaper(visible));
matchMedia("print").addEventListener("change", ({ matches }) => matches && layOutPaper(visible));

part("guide").hidden = findings.length === 0 || !viewer;
const firstPlaced = findings.find((finding) => finding.sheet !== null);
viewer?.open(report.sheets.find((sheet) => firstPlaced && shows(sheet, firstPlaced)) ?? report.sheets[0]);
refresh();
followAddress();
