// Holds which findings are visible and which is chosen, and keeps the list, the plan and the side pane in step.

import { showDetail } from "./detail.js";
import { part } from "./elements.js";
import { Filters } from "./filters.js";
import { bindKeys } from "./gestures.js";
import { List } from "./list.js";
import { placeOn, shows } from "./places.js";
import { layOutPaper } from "./print.js";
import { findings, report } from "./report.js";
import { Viewer } from "./viewer.js";

let visible = findings;
/** @type {Finding | null} */
let chosen = null;

const filters = new Filters(applyFilters);
const list = new List(choose, mark);
const viewer = report.sheets.length > 0 ? new Viewer(choose) : null;

function refresh() {
  list.show(visible, chosen);
  showDetail(visible, chosen);
  mark();
}

function mark() {
  viewer?.mark(list.unfolded(), chosen);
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
for (const entry of document.querySelectorAll("button[data-rule]")) {
  const rule = Number(entry.getAttribute("data-rule"));
  entry.addEventListener("click", () => choose(findings.find((finding) => finding.rule === rule)));
}
bindKeys(document.body, { n: () => step(1), p: () => step(-1), Escape: close });
bindKeys(part("list"), { ArrowDown: () => step(1), ArrowUp: () => step(-1) });
addEventListener("hashchange", followAddress);
addEventListener("beforeprint", () => layOutPaper(visible));
matchMedia("print").addEventListener("change", ({ matches }) => matches && layOutPaper(visible));

part("guide").hidden = findings.length === 0 || !viewer;
const firstPlaced = findings.find(
  (finding) => finding.sheet !== null && placeOn(report.sheets[finding.sheet], finding),
);
// The lowest storey often holds only foundations.
const fullest = report.sheets.reduce(
  (a, b) => (a.outlines && (b.outlines?.count ?? 0) > a.outlines.count ? b : a),
  report.sheets[0],
);
viewer?.open(report.sheets.find((sheet) => firstPlaced && shows(sheet, firstPlaced)) ?? fullest);
refresh();
followAddress();
