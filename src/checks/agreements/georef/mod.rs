//! How a model is set on the map.

mod double_offset;
mod epsg;
mod offset;
mod operations;
mod sample;
mod scale;

use super::{factor_text, is_close};
use crate::finding::Findings;
use crate::model::{Instance, Model, si_factor};
use crate::schema::{Attribute, Entity};
use crate::settings::Settings;

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    operations::check(model, findings);
    scale::check(model, settings, findings);
    offset::check(model, settings, findings);
    double_offset::check(model, settings, findings);
}

/// What a coordinate operation's target says of its length unit, in metres. The two may differ.
#[derive(Clone, Copy)]
struct MapUnit {
    /// The code in its name, and the unit that the EPSG register gives it.
    registered: Option<(u32, f64)>,
    declared: Option<f64>,
}

impl MapUnit {
    fn of(operation: Instance) -> Self {
        let system = operation.get(Attribute::TargetCRS);
        let code = system.get(Attribute::Name).text().and_then(|name| epsg::code(&name));
        let unit = system.get(Attribute::MapUnit).instance();
        let is_length = |unit: &Instance| unit.get(Attribute::UnitType).enumeration() == Some("LENGTHUNIT");
        Self {
            registered: code.and_then(|code| Some((code, epsg::unit(code)?))),
            declared: unit.filter(is_length).and_then(si_factor),
        }
    }
}

/// The operations of an entity that start at the model's own coordinates, and not at another map's.
fn operations_from_model<'m>(model: &'m Model<'m>, entity: Entity) -> impl Iterator<Item = Instance<'m>> {
    let source = |operation: &Instance<'m>| operation.get(Attribute::SourceCRS);
    model
        .instances_of(entity)
        .filter(move |operation| source(operation).instance_of(Entity::IfcGeometricRepresentationContext).is_some())
}

/// A length unit in the plural, from its size in metres.
fn unit_name(metres: f64) -> String {
    let names = [
        (1.0, "metres"),
        (1e-3, "millimetres"),
        (1e-2, "centimetres"),
        (0.1, "decimetres"),
        (1e3, "kilometres"),
        (0.3048, "feet"),
        (1200.0 / 3937.0, "US survey feet"),
        (0.0254, "inches"),
    ];
    let name = names.into_iter().find(|(size, _)| is_close(metres, *size, 1e-9));
    name.map_or_else(|| format!("units of {} m", factor_text(metres)), |(_, name)| name.into())
}
