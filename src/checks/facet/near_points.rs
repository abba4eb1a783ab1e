//! Points that nearly coincide in plan, at clearly different heights.

use rayon::prelude::*;

use super::Plan;
use crate::finding::Findings;
use crate::geometry::Breaklines;
use crate::rules::{Rule, Threshold};

/// Gives the vertices that it has reported, sorted. Near points are always joined by an edge, or through others as near.
pub(super) fn check(
    plan: &Plan,
    triangles: &[[u32; 3]],
    breaklines: &Breaklines,
    has_height: impl Fn(u32) -> bool + Sync,
    findings: &mut Findings,
) -> Vec<u32> {
    let [distance, difference] = [Threshold::FACET_NEAR_POINTS_DISTANCE, Threshold::FACET_NEAR_POINTS_DIFFERENCE]
        .map(|threshold| plan.units.in_model(plan.settings.threshold(threshold)));
    let at = |vertex: u32| plan.vertices[vertex as usize];
    let is_fault = |pair: &[u32; 2]| {
        let offset = at(pair[1]) - at(pair[0]);
        offset.truncate().length_squared() <= distance * distance
            && offset.z.abs() > difference
            && !pair.iter().all(|vertex| breaklines.has_vertex(*vertex))
            && pair.iter().all(|vertex| has_height(*vertex))
    };
    let edges = |&[a, b, c]: &[u32; 3]| [[a, b], [b, c], [c, a]];
    let faulty = triangles.par_iter().with_min_len(1 << 14).filter(|corners| edges(corners).iter().any(is_fault));
    let upper_first = |[a, b]: [u32; 2]| if at(a).z > at(b).z { [a, b] } else { [b, a] };
    let mut pairs: Vec<[u32; 2]> = faulty.flat_map_iter(edges).filter(is_fault).map(upper_first).collect();
    pairs.sort_unstable();
    pairs.dedup_by_key(|[upper, _]| *upper);
    for &[upper, lower] in &pairs {
        let message = format!(
            "{} at {} is only {} from {} in plan, but {} above it: {} and {}",
            plan.survey.label(plan.point(upper)),
            plan.place_in_plan(at(upper)),
            plan.units.length(at(upper).truncate().distance(at(lower).truncate())),
            plan.survey.label(plan.point(lower)),
            plan.units.length(at(upper).z - at(lower).z),
            plan.units.height(at(upper).z),
            plan.units.height(at(lower).z),
        );
        let draft = plan.survey.report_point(findings, Rule::FACET_NEAR_POINTS, plan.point(upper), message);
        draft.related(plan.survey.place_of(plan.point(lower)), "the lower point");
    }
    let mut reported = pairs.into_flattened();
    reported.sort_unstable();
    reported
}
