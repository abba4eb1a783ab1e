//! `facet/flat`, `facet/null-height` and `facet/spike`: heights that are hardly those of the ground.

use std::cell::LazyCell;

use rayon::prelude::*;

use super::Plan;
use crate::finding::Findings;
use crate::geometry::Facetation;
use crate::rules::{Rule, Threshold};

/// What instruments and converters write for a height that they do not have.
const MARKERS: [f64; 4] = [0.0, -999.0, -9999.0, -99999.0];

fn range(heights: impl Iterator<Item = f64>) -> (f64, f64) {
    heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), height| (low.min(height), high.max(height)))
}

pub(super) fn check_flat(plan: &Plan, findings: &mut Findings) {
    let (low, high) = range(plan.survey.points.iter().map(|point| point.z));
    if high - low <= plan.survey.tolerance {
        let message = format!("all {} points have the same height, {}", plan.vertices.len(), plan.units.height(low));
        plan.survey.report_whole(findings, Rule::FACET_FLAT, message);
    }
}

/// Gives, for each vertex, whether its height is a marker.
pub(super) fn check_null(plan: &Plan, findings: &mut Findings) -> Vec<bool> {
    let survey = plan.survey;
    let margin = plan.units.in_model(plan.settings.threshold(Threshold::FACET_NULL_HEIGHT_MARGIN));
    // A marker may have been converted to the model's unit along with the real heights.
    let marker = |height: f64| {
        MARKERS.iter().position(|marker| height == *marker || (height * plan.units.metres / marker - 1.0).abs() < 1e-9)
    };
    let in_world = |point: usize| marker(survey.points[point].z);
    // A written zero is a real height if the point has a placement of its own that lifts it.
    let lift = |point: usize| survey.points[point].z - survey.origins[point].written_height;
    let usual_lift = LazyCell::new(|| {
        let mut lifts: Vec<f64> = (0..survey.points.len()).map(lift).collect();
        *lifts.select_nth_unstable_by(survey.points.len() / 2, f64::total_cmp).1
    });
    let as_written = |point: usize| {
        let is_placed_as_usual = || !survey.is_group || (lift(point) - *usual_lift).abs() <= survey.tolerance;
        marker(survey.origins[point].written_height).filter(|marker| MARKERS[*marker] != 0.0 || is_placed_as_usual())
    };
    let mut is_null = vec![false; plan.vertices.len()];
    for marker_of in [&as_written as &dyn Fn(usize) -> Option<usize>, &in_world] {
        let marked: Vec<(usize, usize)> =
            (0..survey.points.len()).filter_map(|point| Some((point, marker_of(point)?))).collect();
        let counts: [usize; MARKERS.len()] =
            std::array::from_fn(|marker| marked.iter().filter(|pair| pair.1 == marker).count());
        let is_rare = |marker: usize| 2 * counts[marker] < survey.points.len();
        if !marked.iter().any(|(_, marker)| is_rare(*marker)) {
            continue;
        }
        let (low, high) = range(
            (0..survey.points.len())
                .filter(|point| !marker_of(*point).is_some_and(is_rare))
                .map(|point| survey.points[point].z),
        );
        for (point, marker) in marked.into_iter().filter(|(_, marker)| is_rare(*marker) && low <= high) {
            let is_apart = !(low - margin..=high + margin).contains(&survey.points[point].z);
            let vertex = plan.positions.of_point(point as u32);
            if is_apart && !std::mem::replace(&mut is_null[vertex as usize], true) {
                // Of copies of the point, the one that stands for them.
                let mut copies = plan.positions.points_at(vertex).iter().copied();
                let point = copies
                    .find(|copy| survey.points[*copy as usize].z == survey.points[point].z)
                    .unwrap_or(point as u32);
                let [low, high] = [low, high].map(|height| plan.units.height(height));
                let message = format!(
                    "height {} looks like a marker for \"no height\": the rest lie from {low} to {high}",
                    MARKERS[marker]
                );
                survey.report_point(findings, Rule::FACET_NULL_HEIGHT, point, message);
            }
        }
    }
    is_null
}

pub(super) fn check_spikes(plan: &Plan, facetation: &Facetation, is_null: &[bool], findings: &mut Findings) {
    let least_rise = plan.units.in_model(plan.settings.threshold(Threshold::FACET_SPIKE_HEIGHT));
    let least_slope = plan.settings.threshold(Threshold::FACET_SPIKE_SLOPE);
    // One neighbour clears nearly every vertex.
    let suspects = facetation.vertices_with_a_neighbour().filter(|pair| {
        let [own, other] = pair.map(|vertex| plan.vertices[vertex as usize].z);
        (own - other).abs() > least_rise || is_null[pair[1] as usize]
    });
    for [vertex, _] in suspects.collect::<Vec<_>>() {
        let point = &plan.vertices[vertex as usize];
        // A marker is no height to compare with.
        let neighbours = || facetation.neighbours(vertex).filter(|neighbour| !is_null[*neighbour as usize]);
        let rise = |neighbour: u32| point.z - plan.vertices[neighbour as usize].z;
        let slope =
            |neighbour: u32| rise(neighbour) / point.truncate().distance(plan.vertices[neighbour as usize].truncate());
        let Some(sign) = neighbours().next().map(|neighbour| rise(neighbour).signum()) else { continue };
        if !neighbours().all(|neighbour| sign * rise(neighbour) > least_rise && sign * slope(neighbour) > least_slope) {
            continue;
        }
        let has_two_heights =
            plan.heights(vertex).next_back().is_some_and(|highest| highest - point.z > plan.survey.tolerance);
        if is_null[vertex as usize] || has_two_heights || neighbours().count() < 3 {
            continue;
        }
        let Some(nearest) = neighbours().min_by(|a, b| rise(*a).abs().total_cmp(&rise(*b).abs())) else { continue };
        let message = format!(
            "the point at {} lies at least {} {} all {} of its neighbours",
            plan.place_in_plan(*point),
            plan.units.length(rise(nearest).abs()),
            if sign > 0.0 { "above" } else { "below" },
            neighbours().count(),
        );
        let draft = plan.survey.report_point(findings, Rule::FACET_SPIKE, plan.point(vertex), message);
        draft.related(plan.survey.place_of(plan.point(nearest)), "the neighbour nearest in height");
    }
}
