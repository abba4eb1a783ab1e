//! Ground within a survey's hull that nobody measured.

use super::Plan;
use crate::finding::Findings;
use crate::geometry::Gap;
use crate::rules::{Rule, Threshold};
use crate::words::{amount, square_metres};

/// The areas are in the model's unit.
pub(super) fn check(plan: &Plan, gaps: &[Gap], hull: f64, surveyed: f64, findings: &mut Findings) {
    let is_mostly_fill = hull > surveyed * plan.settings.threshold(Threshold::FACET_GAP_RATIO);
    let holes = gaps.iter().filter(|gap| gap.is_hole).count();
    let reported = gaps.iter().filter(|gap| is_mostly_fill || gap.is_hole);
    let Some(largest) = reported.max_by(|a, b| a.area.total_cmp(&b.area)) else { return };
    let area = |area: f64| square_metres(area * plan.units.metres.powi(2));
    let message = format!(
        "the survey covers {} of the {} in its hull{}; the largest {} has {} around {}",
        area(surveyed),
        area(hull),
        if holes > 0 { format!(", and has {}", amount(holes, "hole")) } else { String::new() },
        if is_mostly_fill { "gap" } else { "hole" },
        area(largest.area),
        plan.place_in_plan(largest.middle),
    );
    let subject = plan.survey.subject;
    plan.survey.report(findings, Rule::FACET_GAP, (subject.into(), subject.record()), Some(largest.middle), message);
}
