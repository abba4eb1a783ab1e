//! Eastings and northings that no map has.

use glam::DVec2;

use super::{MapUnit, operations_from_model, unit_name};
use crate::finding::Findings;
use crate::model::{Instance, Model, Value, decimal};
use crate::rules::{Rule, Threshold};
use crate::schema::{Attribute, Entity, TypeName};
use crate::settings::Settings;

/// A MapUnit of up to this many metres is one that models are drawn in, and no map grid is.
const SMALL_UNIT: f64 = 0.03;

/// Where a map conversion, or a rigid operation in lengths, puts the model's origin.
pub struct Offset<'m> {
    pub values: [Value<'m>; 2],
    pub written: DVec2,
    /// In metres.
    pub unit: f64,
}

impl<'m> Offset<'m> {
    pub fn of(operation: Instance<'m>) -> Option<Self> {
        let values = match operation.is_a(Entity::IfcMapConversion) {
            true => [Attribute::Eastings, Attribute::Northings],
            false => [Attribute::FirstCoordinate, Attribute::SecondCoordinate],
        }
        .map(|attribute| operation.get(attribute));
        let length =
            |value: Value| value.number().filter(|_| value.type_name() != Some(TypeName::IfcPlaneAngleMeasure));
        let map = MapUnit::of(operation);
        let scale = operation.get(Attribute::Scale).number().filter(|scale| scale.is_normal() && *scale > 0.0);
        let implied = operation.model().units().metres / scale.unwrap_or(1.0);
        Some(Self {
            values,
            written: DVec2::new(length(values[0])?, length(values[1])?),
            unit: map.declared.or(map.registered.map(|(_, unit)| unit)).unwrap_or(implied),
        })
    }

    pub fn metres(&self) -> DVec2 {
        self.written * self.unit
    }

    pub fn describe(&self) -> String {
        format!("({}, {}) {}", decimal(self.written.x, 3), decimal(self.written.y, 3), unit_name(self.unit))
    }
}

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
