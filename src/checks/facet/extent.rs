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
/// Fewer points may be any few pegs, at any spacing.
const ENOUGH_FOR_SPACING: usize = 20;
/// A scan may be as dense as metres in a millimetre project seem, but then it is so many least widths across.
const SCAN: f64 = 10.0;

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

/// Reports points that are a thousand times too near each other or too far apart, and tells whether it did.
/// What need not be a terrain may be a control network, whose points are kilometres apart.
pub fn check_spacing(ground: &Ground, parts: &[u32], spacing: f64, is_terrain: bool, findings: &mut Findings) -> bool {
    let units = ground.units;
    let is_fine =
        units.metres < 0.1 && spacing > 0.0 && spacing < ground.length(Threshold::FACET_EXTENT_FINEST_SPACING);
    let is_wide = is_terrain && units.metres >= 0.1 && spacing > ground.length(Threshold::FACET_EXTENT_WIDEST_SPACING);
    if !(is_fine || is_wide)
        || taking_part(parts).count() < ENOUGH_FOR_SPACING
        || !ground.settings.is_on(Rule::FACET_EXTENT)
    {
        return false;
    }
    let length = size_in_plan(&with_heights(ground, parts)).x;
    if is_fine && length >= SCAN * ground.length(Threshold::FACET_EXTENT_WIDTH) {
        return false;
    }
    let message = format!(
        "the terrain's points are {}{} apart; its coordinates look like {}, but the project is in {}",
        if is_fine { "only " } else { "" },
        units.length(spacing),
        if is_fine { "metres" } else { "millimetres" },
        unit_name(units.metres),
    );
    let help = "convert the coordinates to the project's length unit, or correct that unit";
    ground.source.report_whole(findings, Rule::FACET_EXTENT, message).help(help);
    true
}

/// A sample of the points whose heights are no markers.
fn with_heights(ground: &Ground, parts: &[u32]) -> Vec<DVec3> {
    let has_height = |vertex: &u32| !is_marker(ground.source.written_height(*vertex), ground.units);
    some_taking_part(parts).into_iter().filter(has_height).map(|vertex| ground.at(vertex)).collect()
}

/// The size of a terrain that is far higher than wide.
struct Tower {
    height: f64,
    width: f64,
    /// It is also far longer than wide.
    is_on_edge: bool,
}

impl Tower {
    fn of(ground: &Ground, points: &[DVec3]) -> Option<Self> {
        if points.len() < ENOUGH {
            return None;
        }
        let (height, size) = (gradual_range(points.iter().map(|point| point.z)), size_in_plan(points));
        let ratio = ground.settings.threshold(Threshold::FACET_EXTENT_RATIO);
        let tower = Self { height, width: size.y, is_on_edge: size.y < size.x / ratio };
        (height > ratio * size.y && height > HEIGHT_FOR_LENGTH * size.x).then_some(tower)
    }
}

pub(super) fn is_on_edge(ground: &Ground, parts: &[u32]) -> bool {
    Tower::of(ground, &with_heights(ground, parts)).is_some_and(|tower| tower.is_on_edge)
}

/// Reports a terrain that stands on edge, or lies wholly where no ground does, and tells whether it did.
pub fn check_height(ground: &Ground, parts: &[u32], findings: &mut Findings) -> bool {
    let points = with_heights(ground, parts);
    if points.len() < 3 || !ground.settings.is_on(Rule::FACET_EXTENT) {
        return false;
    }
    let (units, heights) = (ground.units, || points.iter().map(|point| point.z));
    if let Some(Tower { height, width, is_on_edge }) = Tower::of(ground, &points) {
        let (cause, help) = if is_on_edge {
            ("it stands on edge, as if y were up", "export it with z up, or correct the Axis of its placement")
        } else {
            (
                "its heights seem to be in a smaller unit than its plan",
                "give all three coordinates in the project's length unit",
            )
        };
        let message =
            format!("the terrain is {} high but only {} wide; {cause}", units.length(height), units.length(width));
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
