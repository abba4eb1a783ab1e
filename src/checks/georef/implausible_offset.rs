//! Eastings and northings that no map has, and heights that no ground has.

use glam::DVec2;

use super::wording::pair;
use crate::finding::Findings;
use crate::model::Model;
use crate::rules::{Rule, Threshold};
use crate::semantic::georeferencing::{Conversion, Location, Reading};
use crate::semantic::terrain::ON_EARTH;
use crate::semantic::units::unit_name;
use crate::settings::Settings;
use crate::words::decimal;

/// A MapUnit of up to this many metres is one that models are drawn in, and no map grid is.
const SMALL_UNIT: f64 = 0.03;

/// What counts as plausible, in metres.
struct Limits {
    largest: DVec2,
    near_origin: f64,
    map_sized: f64,
}

impl Limits {
    fn is_on_a_map(&self, position: DVec2) -> bool {
        position.abs().cmple(self.largest).all()
    }

    /// What is wrong with an offset, and what to do.
    fn objection(&self, written: DVec2, size: f64) -> Option<(String, String)> {
        let (metres, unit) = (written * size, unit_name(size));
        if self.is_on_a_map(metres) {
            let fits_metres = written.length() >= self.map_sized && self.is_on_a_map(written);
            return (size <= SMALL_UNIT && metres.length() < self.near_origin && fits_metres).then(|| {
                let distance = decimal(metres.length() / 1e3, 1);
                let fault =
                    format!("is only {distance} km from the origin of the map, but would be plausible in metres");
                (fault, "set the MapUnit of the coordinate reference system to metres, and the scale to match".into())
            });
        }
        let fault = format!("is {} km from the origin, beyond any map", decimal(metres.length() / 1e3, 0));
        let help = match [DVec2::new(metres.y, metres.x), metres / 1e3].map(|at| self.is_on_a_map(at)) {
            [true, _] => "see whether eastings and northings are swapped, or given in a smaller unit".into(),
            [_, true] => format!("give them in {unit}; they look a thousand times too large"),
            _ => format!("give the map position of the model's origin, in {unit}"),
        };
        Some((fault, help))
    }
}

/// Gives whether it has reported one in plan.
pub fn check(model: &Model, location: &Location, settings: &Settings, findings: &mut Findings) -> bool {
    let limits = Limits {
        largest: DVec2::new(
            settings.threshold(Threshold::GEOREF_IMPLAUSIBLE_OFFSET_EASTINGS),
            settings.threshold(Threshold::GEOREF_IMPLAUSIBLE_OFFSET_NORTHINGS),
        ),
        near_origin: settings.threshold(Threshold::GEOREF_IMPLAUSIBLE_OFFSET_NEAR_ORIGIN),
        map_sized: settings.threshold(Threshold::GEOREF_DOUBLE_OFFSET_MAP_SIZED),
    };
    let mut has_reported = false;
    for conversion in Conversion::all(model).into_iter().filter(|conversion| !conversion.is_in_angles()) {
        let Some(written) = conversion.offset() else { continue };
        let readings = Reading::all(conversion);
        // One reading that is plausible is enough.
        let objections: Option<Vec<_>> = readings.iter().map(|it| limits.objection(written, it.unit)).collect();
        let Some(((fault, help), reading)) = objections.into_iter().flatten().zip(&readings).next() else {
            if location.conversion.is_some_and(|used| used.instance == conversion.instance) {
                check_height(conversion, location, findings);
            }
            continue;
        };
        let excess = (written * reading.unit).abs() - limits.largest;
        let culprit = conversion.offset_values()[usize::from(excess.x <= 0.0 && excess.y > 0.0)];
        let mut message = format!("the offset of {} {fault}", pair(written, reading.unit));
        if let Some(place) = location.position.and_then(|position| reading.on_earth(position)) {
            message += &format!("; the model lands at {place}");
        }
        findings.add(Rule::GEOREF_IMPLAUSIBLE_OFFSET, culprit, message).help(help);
        has_reported = true;
    }
    has_reported
}

/// The offset is in the map's unit, and exporters of millimetre projects forget that for the height alone.
fn check_height(conversion: Conversion, location: &Location, findings: &mut Findings) {
    let Some(reading) = location.reading() else { return };
    let ground = location.parts.first().map_or(0.0, |main| main.ground_height()) * reading.frame.matrix3.z_axis.z;
    // Where the offset fits the area in none of its readings, its unit is in doubt as a whole.
    let is_in_area = location.position.is_some_and(|position| reading.is_in_area(position, 0.0));
    if !is_in_area || ON_EARTH.contains(&reading.offset.z) || ON_EARTH.contains(&(reading.offset.z + ground)) {
        return;
    }
    let (written, unit) = (conversion.height(), unit_name(reading.unit));
    let message = format!("the height offset of {} {unit} puts the model where no ground is", decimal(written, 3));
    let help = if ON_EARTH.contains(&(written / 1e3)) {
        format!("give it in {unit}; if it is in millimetres now, it means {} m", decimal(written / 1e3, 3))
    } else {
        format!("give the height of the model's origin above the datum, in {unit}")
    };
    findings.add(Rule::GEOREF_IMPLAUSIBLE_OFFSET, conversion.height_value(), message).help(help);
}
