// All that is known of one finding.

import { element, part, withCode } from "./elements.js";
import { badge } from "./markers.js";
import { alongRoute, placeOn } from "./places.js";
import { report } from "./report.js";
import { coordinate, grouped, sentence, station } from "./words.js";

/**
 * Fills the side pane. Without a finding, it shows the overview.
 * @param {Finding[]} visible
 * @param {Finding | null} chosen
 */
export function showDetail(visible, chosen) {
  part("detail").hidden = !chosen;
  part("overview").hidden = Boolean(chosen);
  if (!chosen) return;
  const rule = report.rules[chosen.rule];
  part("standing").textContent = `${grouped(visible.indexOf(chosen) + 1)} of ${grouped(visible.length)}`;
  part("particulars").replaceChildren(
    element("p", `tally ${chosen.severity}`, badge(chosen), chosen.severity, element("code", "", rule.name)),
    element("h2", "", ...withCode(sentence(chosen.message))),
    ...remedy(chosen),
    facts(chosen),
    element("h3", "", "In the file"),
    excerpt(chosen),
    element("h3", "", "Why it matters"),
    explanation(rule),
  );
  part("particulars").scrollTop = 0;
}

/** @param {Finding} finding */
export function remedy({ help }) {
  return help === null
    ? []
    : [element("p", "remedy", element("b", "", "To fix it: "), ...withCode(report.helps[help]))];
}

/** @param {Finding} finding */
export function facts(finding) {
  const file = report.files[finding.file];
  const product = finding.product === null ? null : report.products[finding.product];
  const axes = finding.position?.map((value, axis) => `${"xyz"[axis]} ${coordinate(value, file)} ${file.unit}`);
  const position = axes && element("span", "position", ...axes.map((axis) => element("span", "", `${axis} `)));
  const hasMarker = finding.sheet !== null && placeOn(report.sheets[finding.sheet], finding) !== null;
  const { fold } = report.rules[finding.rule];
  const along = alongRoute(finding);
  /** @type {[string, Node | string | false | null | undefined][]} */
  const rows = [
    ["Position", position ?? (report.sheets.length > 0 && !hasMarker && "None, so it has no marker")],
    ["Station", along?.place && `${station(along.place.station, file)} of ${along.route.name}`],
    ["Product", product?.label],
    ["Storey", product?.storey],
    ["GlobalId", product?.globalId && element("code", "copyable", product.globalId)],
    ["Instance", finding.instance !== null && `#${finding.instance} ${finding.entity ?? ""}`],
    ["File", `${file.path}, line ${finding.line}, column ${finding.column}`],
    ["Requirement", finding.requirement !== null && report.requirements[finding.requirement].name],
    ["Caused by", fold !== null && report.folds[fold].exporter],
  ];
  const entries = rows.flatMap(([term, value]) => (value ? [element("dt", "", term), element("dd", "", value)] : []));
  return element("dl", "facts", ...entries);
}

/** @param {Finding} finding */
export function excerpt(finding) {
  if (finding.excerpt.length === 0) return element("p", "aside", "The page holds no excerpt for this finding.");
  const lines = finding.excerpt.flatMap(({ number, pieces, labels }) => {
    const text = pieces.map(([piece, emphasis]) => {
      const breakable = piece.split(/(?<=[,(])/).flatMap((value) => [value, element("wbr", "")]);
      return element(emphasis === "plain" ? "span" : "mark", emphasis, ...breakable);
    });
    const notes = labels.map((label) => element("span", "label", label));
    return [element("span", "number", String(number)), element("div", "", element("code", "", ...text), ...notes)];
  });
  return element("div", `excerpt ${finding.severity}`, ...lines);
}

/**
 * Of Markdown it knows paragraphs, lists and code. The rest stays as it is typed.
 * @param {Rule} rule
 */
export function explanation(rule) {
  /** @param {string} block */
  const prose = (block) => {
    if (block.startsWith("|")) return element("pre", "", block);
    const [lead, ...items] = block.split(/^[-*] /m);
    const list = items.length > 0 && element("ul", "", ...items.map((item) => element("li", "", ...withCode(item))));
    return element("div", "", ...withCode(lead), list);
  };
  const blocks = (rule.explanation.trim() || rule.summary).split(/^```.*\n?/m).flatMap((stretch, index) => {
    return index % 2 ? [element("pre", "", stretch)] : stretch.split(/\n\s*\n/).map(prose);
  });
  const reference = rule.reference && element("p", "aside", `Reference: ${rule.reference}`);
  return element("div", "explanation", ...blocks, reference);
}
