//! Eastings and northings that no map has.

use glam::DVec2;

use crate::finding::Findings;
use crate::model::Model;
use crate::rules::{Rule, Threshold};
use crate::schema::Entity;
use crate::semantic::georeferencing::{Offset, operations_from_model};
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
    fn objection(&self, offset: &Offset) -> Option<(String, String)> {
        let (metres, unit) = (offset.metres(), unit_name(offset.unit));
        if self.is_on_a_map(metres) {
            let fits_metres = offset.written.length() >= self.map_sized && self.is_on_a_map(offset.written);
            return (offset.unit <= SMALL_UNIT && metres.length() < self.near_origin && fits_metres).then(|| {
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

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    let limits = Limits {
        largest: DVec2::new(
            settings.threshold(Threshold::GEOREF_IMPLAUSIBLE_OFFSET_EASTINGS),
            settings.threshold(Threshold::GEOREF_IMPLAUSIBLE_OFFSET_NORTHINGS),
        ),
        near_origin: settings.threshold(Threshold::GEOREF_IMPLAUSIBLE_OFFSET_NEAR_ORIGIN),
        map_sized: settings.threshold(Threshold::GEOREF_DOUBLE_OFFSET_MAP_SIZED),
    };
    for offset in operations_from_model(model, Entity::IfcCoordinateOperation).filter_map(Offset::of) {
        let Some((fault, help)) = limits.objection(&offset) else { continue };
        let excess = offset.metres().abs() - limits.largest;
        let culprit = offset.values[usize::from(excess.x <= 0.0 && excess.y > 0.0)];
        let message = format!("the offset of {} {fault}", offset.describe());
        findings.add(Rule::GEOREF_IMPLAUSIBLE_OFFSET, culprit, message).help(help);
    }
}
