//! Points far from all the others.

use glam::{DVec2, DVec3};

use super::Plan;
use crate::finding::Findings;
use crate::rules::{Rule, Threshold};
use crate::semantic::unit_table::FOOT;

/// Mistakes of unit, as the factor that undoes each.
const FACTORS: [(f64, &str); 6] = [
    (1e-3, "divided by 1000"),
    (1e3, "multiplied by 1000"),
    (1e-2, "divided by 100"),
    (1e2, "multiplied by 100"),
    (FOOT, "converted from feet to metres"),
    (1.0 / FOOT, "converted from metres to feet"),
];
/// A correction explains an outlier if it brings it this many upper quartiles from the median, or nearer.
const BACK_WITHIN: f64 = 4.0;

pub(super) fn check(plan: &Plan, findings: &mut Findings) {
    if (plan.vertices.len() as f64) < plan.settings.threshold(Threshold::FACET_OUTLIER_POINTS) {
        return;
    }
    let quantile = |fraction: f64, measure: &dyn Fn(&DVec3) -> f64| {
        let mut values: Vec<f64> = plan.vertices.iter().map(measure).collect();
        let index = ((values.len() - 1) as f64 * fraction) as usize;
        *values.select_nth_unstable_by(index, f64::total_cmp).1
    };
    let median = DVec2::new(quantile(0.5, &|vertex| vertex.x), quantile(0.5, &|vertex| vertex.y));
    let quartile = quantile(0.75, &|vertex| vertex.truncate().distance(median));
    let limit = quartile * plan.settings.threshold(Threshold::FACET_OUTLIER_FACTOR);
    for (vertex, point) in (0..).zip(&plan.vertices).filter(|(_, point)| point.truncate().distance(median) > limit) {
        let message = format!(
            "the point at {} is {} from the middle of the survey, where most lie within {}{}",
            plan.place_in_plan(*point),
            plan.units.length(point.truncate().distance(median)),
            plan.units.length(quartile),
            cause(plan, *point, median, quartile).map(|cause| format!("; {cause}")).unwrap_or_default(),
        );
        plan.survey.report_point(findings, Rule::FACET_OUTLIER, plan.point(vertex), message);
    }
}

/// A mistake that would put a point there, in the coordinates as written or in the world's.
fn cause(plan: &Plan, point: DVec3, median: DVec2, quartile: f64) -> Option<String> {
    let written =
        |world: DVec3| plan.survey.frame.map_or(world, |frame| frame.inverse().transform_point3(world)).truncate();
    [(written(point), written(median.extend(point.z))), (point.truncate(), median)].into_iter().find_map(
        |(point, median)| {
            let is_back = |corrected: DVec2| corrected.distance(median) <= BACK_WITHIN * quartile;
            if point.length() <= plan.survey.tolerance {
                return Some("it is at the origin".into());
            }
            if is_back(DVec2::new(point.y, point.x)) {
                return Some("it fits with easting and northing swapped".into());
            }
            // Shrinking brings any point back to a survey around the origin, which explains nothing.
            let mut factors = FACTORS.iter().filter(|_| !is_back(DVec2::ZERO));
            factors
                .find(|(factor, _)| is_back(point * *factor))
                .map(|(_, correction)| format!("it fits when {correction}"))
        },
    )
}
