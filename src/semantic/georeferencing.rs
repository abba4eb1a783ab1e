//! How a model's coordinates are set on a map.

use glam::{DAffine3, DVec2, DVec3};

use super::epsg;
use super::units::{si_factor, unit_name};
use crate::model::{Instance, Model, Value};
use crate::schema::{Attribute, Entity, TypeName};
use crate::words::decimal;

/// What a coordinate operation's target says of its length unit, in metres. The two may differ.
#[derive(Clone, Copy)]
pub struct MapUnit {
    /// The code in its name, and the unit that the EPSG register gives it.
    pub registered: Option<(u32, f64)>,
    pub declared: Option<f64>,
}

impl MapUnit {
    pub fn of(operation: Instance) -> Self {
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
pub fn operations_from_model<'m>(model: &'m Model<'m>, entity: Entity) -> impl Iterator<Item = Instance<'m>> {
    let source = |operation: &Instance<'m>| operation.get(Attribute::SourceCRS);
    model
        .instances_of(entity)
        .filter(move |operation| source(operation).instance_of(Entity::IfcGeometricRepresentationContext).is_some())
}

/// Where a map conversion, or a rigid operation in lengths, puts the model's origin.
pub struct Offset<'m> {
    pub values: [Value<'m>; 2],
    pub written: DVec2,
    /// In metres.
    pub unit: f64,
}

impl<'m> Offset<'m> {
    pub fn of(operation: Instance<'m>) -> Option<Self> {
        let attributes = if operation.is_a(Entity::IfcMapConversion) {
            [Attribute::Eastings, Attribute::Northings]
        } else {
            [Attribute::FirstCoordinate, Attribute::SecondCoordinate]
        };
        let values = attributes.map(|attribute| operation.get(attribute));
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

/// Between a model's world coordinates, in its length unit, and eastings, northings and heights, in the map's unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MapTransform {
    forward: DAffine3,
    /// The map's length unit, in metres.
    pub unit: f64,
}

#[allow(dead_code)]
impl MapTransform {
    /// `None` if the model has no usable map conversion or rigid operation.
    pub fn of(model: &Model) -> Option<Self> {
        let operation = operations_from_model(model, Entity::IfcCoordinateOperation).next()?;
        let offset = Offset::of(operation)?;
        let number = |attribute| operation.get(attribute).number();
        let axis = DVec2::new(
            number(Attribute::XAxisAbscissa).unwrap_or(1.0),
            number(Attribute::XAxisOrdinate).unwrap_or(0.0),
        );
        let axis = axis.try_normalize()?;
        let scale = number(Attribute::Scale).unwrap_or(model.units().metres / offset.unit);
        let height = number(Attribute::OrthogonalHeight).or(number(Attribute::Height)).unwrap_or(0.0);
        let [x, y, z] = [axis.extend(0.0), axis.perp().extend(0.0), DVec3::Z].map(|column| column * scale);
        let forward = DAffine3::from_cols(x, y, z, offset.written.extend(height));
        scale.is_normal().then_some(Self { forward, unit: offset.unit })
    }

    pub fn to_map(self, world: DVec3) -> DVec3 {
        self.forward.transform_point3(world)
    }

    pub fn to_model(self, map: DVec3) -> DVec3 {
        self.forward.matrix3.inverse() * (map - self.forward.translation)
    }
}
