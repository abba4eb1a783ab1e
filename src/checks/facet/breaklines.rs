//! `facet/breakline-crossing` and `facet/breakline-height`: breaklines that cross each other, or pass a point at another height.

use glam::DVec2;

use super::Plan;
use crate::finding::Findings;
use crate::geometry::{Crossing, Facetation, Pass, fraction_along};
use crate::model::Place;
use crate::rules::{Rule, Threshold};
use crate::words::amount;

pub(super) fn check_crossings(plan: &Plan, facetation: &Facetation, findings: &mut Findings) {
    for &Crossing { segment, other, at } in &facetation.crossings {
        let position = at.extend(height(plan, segment, at));
        let message = format!(
            "breaklines cross at {} with no survey point there, at heights {} and {}",
            plan.place_in_plan(position),
            plan.units.height(position.z),
            plan.units.height(height(plan, other, at)),
        );
        let [segment, other] = [segment, other].map(|segment| plan.survey.segments[segment as usize]);
        let draft = plan.survey.report(
            findings,
            Rule::FACET_BREAKLINE_CROSSING,
            (segment.place, segment.product),
            Some(position),
            message,
        );
        draft.counterpart(other.place).related(other.place, "the segment that it crosses starts here");
        if other.product != segment.product {
            draft.related(Place::record(other.product), "the other annotation");
        }
    }
}

pub(super) fn check_heights(plan: &Plan, facetation: &Facetation, findings: &mut Findings) {
    let allowed = plan.units.in_model(plan.settings.threshold(Threshold::FACET_BREAKLINE_HEIGHT_DIFFERENCE));
    for &Pass { segment, vertex } in &facetation.passes {
        let at = plan.vertices[vertex as usize];
        let line_height = height(plan, segment, at.truncate());
        let rises = plan.heights(vertex).map(|height| line_height - height);
        let Some(rise) = rises.min_by(|a, b| a.abs().total_cmp(&b.abs())).filter(|rise| rise.abs() > allowed) else {
            continue;
        };
        let side = if rise > 0.0 { "above" } else { "below" };
        let message = format!(
            "breakline passes {} {side} the survey point at {}",
            plan.units.length(rise.abs()),
            plan.place_in_plan(at)
        );
        let segment = plan.survey.segments[segment as usize];
        let draft = plan.survey.report(
            findings,
            Rule::FACET_BREAKLINE_HEIGHT,
            (segment.place, segment.product),
            Some(at),
            message,
        );
        draft.related(plan.survey.place_of(plan.point(vertex)), "the survey point");
    }
}

pub(super) fn report_unfinished(plan: &Plan, facetation: &Facetation, findings: &mut Findings) {
    if facetation.unfinished > 0 {
        let message = format!(
            "the facetation leaves out all or part of {}: too many long ones overlap, cross or run side by side",
            amount(facetation.unfinished, "breakline segment")
        );
        let draft = plan.survey.report_whole(findings, Rule::FACET_UNCHECKED, message);
        draft.help("remove repeated lines, and lead long ones through the points that they pass");
    }
}

/// The height of a segment where it comes nearest to `at`.
fn height(plan: &Plan, segment: u32, at: DVec2) -> f64 {
    let [from, to] = plan.survey.segments[segment as usize].ends.map(|end| plan.survey.points[end as usize]);
    from.lerp(to, fraction_along(at, from.truncate(), to.truncate()).clamp(0.0, 1.0)).z
}
