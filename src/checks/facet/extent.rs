//! Sizes that no terrain has, which come from the wrong unit or the wrong axis.

use glam::{DVec2, DVec3};

use super::ground::{Ground, some_taking_part, taking_part};
use super::null_height::{is_marker, is_on_earth};
use crate::finding::Findings;
use crate::geometry::{Bounds, median, quantile, range};
use crate::rules::{Rule, Threshold};
use crate::semantic::units::unit_name;
use crate::words::significant;

/// A steep road is far higher than wide too, but it is not this high for its length.
const HEIGHT_FOR_LENGTH: f64 = 0.3;
/// If one jump makes up more of the heights' range than this, it is a step or a spike.
const ONE_JUMP: f64 = 0.6;
/// Fewer points may be any steep corner of the ground.
const ENOUGH: usize = 8;

/// Reports a terrain that is too small across, and tells whether it did.
pub fn check_width(ground: &Ground, parts: &[u32], findings: &mut Findings) -> bool {
    let Some(Bounds { low, high }) = Bounds::around(taking_part(parts).map(|vertex| ground.at(vertex))) else {
        return false;
    };
    let (size, units) = ((high - low).truncate(), ground.units);
    if size.max_element() >= ground.length(Threshold::FACET_EXTENT_WIDTH) || !ground.settings.is_on(Rule::FACET_EXTENT)
    {
        return false;
    }
    let middle = low.midpoint(high).truncate().abs();
    let is_degrees = size.max_element() < 1.0
        && middle.max_element() <= 180.0
        && middle.min_element() <= 90.0
        && middle.length() > 2.0;
    let (cause, help) = if is_degrees {
        (
            "its coordinates look like degrees of longitude and latitude".into(),
            "project the points onto the map's grid before the export",
        )
    } else if units.metres < 0.1 {
        (
            format!("its coordinates look like metres, but the project is in {}", unit_name(units.metres)),
            "convert the coordinates to the project's length unit, or correct that unit",
        )
    } else {
        (
            "its coordinates may be in degrees or kilometres".into(),
            "convert the coordinates to the project's length unit",
        )
    };
    let message =
        format!("the terrain measures only {} by {} in plan; {cause}", units.length(size.x), units.length(size.y));
    ground.source.report_whole(findings, Rule::FACET_EXTENT, message).help(help);
    true
}

/// Reports a terrain that stands on edge, or lies wholly where no ground does, and tells whether it did.
pub fn check_height(ground: &Ground, parts: &[u32], findings: &mut Findings) -> bool {
    let has_height = |vertex: &u32| !is_marker(ground.source.written_height(*vertex), ground.units);
    let points: Vec<DVec3> =
        some_taking_part(parts).into_iter().filter(has_height).map(|vertex| ground.at(vertex)).collect();
    if points.len() < 3 || !ground.settings.is_on(Rule::FACET_EXTENT) {
        return false;
    }
    let (units, heights) = (ground.units, || points.iter().map(|point| point.z));
    let (height, size) = (gradual_range(heights()), size_in_plan(&points));
    let ratio = ground.settings.threshold(Threshold::FACET_EXTENT_RATIO);
    if points.len() >= ENOUGH && height > ratio * size.y && height > HEIGHT_FOR_LENGTH * size.x {
        let (cause, help) = if size.y < size.x / ratio {
            ("it stands on edge, as if y were up", "export it with z up, or correct the Axis of its placement")
        } else {
            (
                "its heights seem to be in a smaller unit than its plan",
                "give all three coordinates in the project's length unit",
            )
        };
        let message =
            format!("the terrain is {} high but only {} wide; {cause}", units.length(height), units.length(size.y));
        ground.source.report_whole(findings, Rule::FACET_EXTENT, message).help(help);
        return true;
    }
    let (low, high) = range(heights());
    if heights().any(|height| is_on_earth(height, units)) || high - low <= ground.tolerance {
        return false;
    }
    let typical = median(heights()).unwrap_or(low);
    let message = format!(
        "the terrain lies at a height of about {}, where no ground is; as millimetres, that would be {} m",
        units.length(typical),
        significant(typical / 1e3),
    );
    let help = "convert the coordinates to the project's length unit, or correct that unit";
    ground.source.report_whole(findings, Rule::FACET_EXTENT, message).help(help);
    true
}

/// The range of the values without the outermost, or zero if it is mostly one jump.
fn gradual_range(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let inner = &values[values.len() / 20..values.len() - values.len() / 20];
    let (low, high) = range(inner.iter().copied());
    if inner.windows(2).any(|pair| pair[1] - pair[0] > ONE_JUMP * (high - low)) { 0.0 } else { high - low }
}

/// The length along the direction in which the points spread most, and the width across it, without the outermost.
fn size_in_plan(points: &[DVec3]) -> DVec2 {
    let centre = points.iter().sum::<DVec3>() / points.len() as f64;
    let offsets = || points.iter().map(|point| (*point - centre).truncate());
    // Squared as complex numbers, opposite offsets add up. Halving the angle of the sum undoes that.
    let doubled = offsets().map(|offset| offset.rotate(offset)).sum::<DVec2>().normalize_or(DVec2::X);
    let along = (doubled + DVec2::X).normalize_or(DVec2::Y);
    let size = |axis: DVec2| {
        let [low, high] = [0.05, 0.95].map(|share| quantile(offsets().map(|offset| offset.dot(axis)), share));
        high.unwrap_or(0.0) - low.unwrap_or(0.0)
    };
    DVec2::new(size(along), size(along.perp()))
}
