//! `facet/duplicate-point` and `facet/conflicting-height`: points at the same plan position.

use super::Plan;
use crate::finding::Findings;
use crate::rules::{Rule, Threshold};

/// Gives the vertices whose heights conflict, sorted.
pub(super) fn check(plan: &Plan, findings: &mut Findings) -> Vec<u32> {
    let (survey, mut conflicts) = (plan.survey, vec![]);
    let difference = plan.units.in_model(plan.settings.threshold(Threshold::FACET_CONFLICTING_HEIGHT_DIFFERENCE));
    let at = |point: u32| survey.points[point as usize];
    for points in plan.positions.iter().filter(|points| points.len() > 1) {
        let lowest = points[0];
        let mut higher = points;
        while let Some(bottom) = higher.first() {
            let count = higher.partition_point(|point| at(*point).z - at(*bottom).z <= difference + survey.tolerance);
            let level = &higher[..count];
            higher = &higher[count..];
            if level[0] != lowest {
                conflicts.push(plan.positions.of_point(lowest));
                let (low, high) = (at(lowest), at(level[0]));
                let message = format!(
                    "two heights at {}: {} and {}, {} apart",
                    plan.place_in_plan(high),
                    plan.units.height(low.z),
                    plan.units.height(high.z),
                    plan.units.length(high.z - low.z),
                );
                let draft = survey.report_point(findings, Rule::FACET_CONFLICTING_HEIGHT, level[0], message);
                draft.related(survey.place_of(lowest), "the lower point");
            }
            let mut surveyed = level.iter().copied().filter(|point| !survey.origins[*point as usize].is_vertex);
            let Some(first) = surveyed.next() else { continue };
            for point in surveyed {
                let mut message = format!("the point {} is given twice", plan.units.position(&at(point).to_array()));
                if at(point).z - at(first).z > survey.tolerance {
                    message += &format!(", {} apart in height", plan.units.length(at(point).z - at(first).z));
                }
                survey
                    .report_point(findings, Rule::FACET_DUPLICATE_POINT, point, message)
                    .related(survey.place_of(first), "the same point");
            }
        }
    }
    conflicts
}
