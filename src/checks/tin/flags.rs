//! `tin/flags` and `tin/breakline-flags`: a network has one flag per triangle, which hides it or marks its breaklines.

use super::{Mesh, and_more, report_places};
use crate::finding::Findings;
use crate::geometry::{Edges, HalfEdge};
use crate::rules::Rule;
use crate::schema::Attribute;
use crate::words::{amount, grouped};

/// Other ways to number a triangle's edges, as the bit that marks each edge, and how to name the mistake.
const MISNUMBERINGS: [([usize; 3], &str); 5] = [
    ([2, 1, 0], "numbered backwards, with bits 1 and 4 swapped"),
    ([0, 2, 1], "numbered backwards, with bits 2 and 4 swapped"),
    ([1, 0, 2], "numbered backwards, with bits 1 and 2 swapped"),
    ([2, 0, 1], "numbered by the vertex opposite"),
    ([1, 2, 0], "numbered by the vertex at which they end"),
];

pub(super) struct Flags {
    values: Vec<i8>,
    /// If there is not one flag per triangle, it is unknown which belongs to which.
    is_complete: bool,
}

impl Flags {
    /// For a mesh that has no flags of its own.
    pub fn hide(&mut self, is_hidden: &[bool]) {
        self.values = is_hidden.iter().map(|is_hidden| -i8::from(*is_hidden)).collect();
    }

    pub fn is_hidden(&self, triangle: usize) -> bool {
        self.values.get(triangle).is_some_and(|flag| *flag < 0)
    }

    pub fn is_breakline(&self, triangle: usize, bit: usize) -> Option<bool> {
        self.values
            .get(triangle)
            .filter(|flag| self.is_complete && (0..=7).contains(*flag))
            .map(|flag| flag >> bit & 1 == 1)
    }
}

pub(super) fn check(mesh: &Mesh, findings: &mut Findings) -> Flags {
    let list = mesh.source.item.get(Attribute::Flags);
    let values: Vec<i8> = list.items().map(|flag| flag.integer().unwrap_or(0).clamp(-100, 100) as i8).collect();
    let is_complete = values.len() == mesh.faces.triangles.len();
    let strange: Vec<usize> = (0..values.len()).filter(|triangle| !(-2..=7).contains(&values[*triangle])).collect();
    let mut faults = vec![];
    if !is_complete && list.count().is_some() {
        faults.push(format!(
            "Flags has {} for {}",
            amount(values.len(), "flag"),
            amount(mesh.faces.triangles.len(), "triangle")
        ));
    }
    let whole_list = (!faults.is_empty()).then(|| (list.into(), "".into()));
    if let Some(first) = strange.first() {
        let more = and_more(strange.len(), ["is", "are"]);
        faults.push(format!(
            "the flag {} of triangle {} is outside -2 to 7{more}",
            list.item(*first).describe(),
            grouped(first + 1)
        ));
    }
    let places = whole_list
        .into_iter()
        .chain(strange.iter().map(|triangle| (list.item(*triangle).into(), "outside -2 to 7".into())));
    if let Some(draft) = report_places(findings, Rule::TIN_FLAGS, places, faults.join("; ")) {
        mesh.locate(
            draft.standing_for(strange.iter().copied()),
            strange.first().and_then(|triangle| mesh.corners(*triangle)).map(|[a, b, c]| (a + b + c) / 3.0),
        );
    }
    Flags { values, is_complete }
}

pub(super) fn check_breaklines(mesh: &Mesh, flags: &Flags, edges: &Edges, findings: &mut Findings) {
    if flags.values.iter().all(|flag| *flag <= 0) {
        return;
    }
    // Each as the half-edge that is marked, and the one that is not.
    let one_sided = |bits: [usize; 3]| {
        edges.shared().filter_map(move |[a, b]: [HalfEdge; 2]| {
            let [marks_a, marks_b] = [a, b].map(|side| flags.is_breakline(side.triangle(), bits[side.edge()]));
            (marks_a? != marks_b?).then_some(if marks_a? { [a, b] } else { [b, a] })
        })
    };
    let mut found: Vec<[HalfEdge; 2]> = one_sided([0, 1, 2]).collect();
    found.sort_unstable();
    let Some(&[marked, unmarked]) = found.first() else { return };
    let message = format!(
        "edge {} of triangle {} is a breakline, but not in triangle {} beside it{}",
        marked.edge() + 1,
        grouped(marked.triangle() + 1),
        grouped(unmarked.triangle() + 1),
        if found.len() > 1 {
            format!("; {} edges are flagged on one side only", grouped(found.len()))
        } else {
            String::new()
        },
    );
    let list = mesh.source.item.get(Attribute::Flags);
    let places = found.iter().map(|[marked, _]| (list.item(marked.triangle()).into(), "this flag too".into()));
    let Some(draft) = report_places(findings, Rule::TIN_BREAKLINE_FLAGS, places, message) else { return };
    draft
        .standing_for(found.iter().map(|[marked, _]| 3 * marked.triangle() + marked.edge()))
        .related(list.item(unmarked.triangle()), "the flag of the triangle beside it");
    mesh.locate(
        draft,
        mesh.corners(marked.triangle())
            .map(|corners| corners[marked.edge()].lerp(corners[(marked.edge() + 1) % 3], 0.5)),
    );
    // With a single edge, another numbering may fit by chance.
    if let Some((_, mistake)) =
        MISNUMBERINGS.iter().find(|(bits, _)| found.len() > 1 && one_sided(*bits).next().is_none())
    {
        draft.help(format!("the flags agree everywhere if the edges are {mistake}; edge k must run from vertex k to the next, so correct the exporter"));
    }
}
