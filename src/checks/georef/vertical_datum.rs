//! A VerticalDatum that is an EPSG code has a vertical component.

use super::epsg_code::exact_code;
use crate::finding::Findings;
use crate::model::Model;
use crate::rules::{Rule, Severity};
use crate::schema::{Attribute, Entity};
use crate::semantic::epsg::{Datum, Kind, System};

pub fn check(model: &Model, findings: &mut Findings) {
    for instance in model.instances_of(Entity::IfcCoordinateReferenceSystem) {
        let value = instance.get(Attribute::VerticalDatum);
        // A code that is unknown or deprecated is left to `georef/epsg-code`.
        let system = value.text().and_then(|text| System::find(exact_code(&text)?));
        let Some(system) = system.filter(|it| !it.is_deprecated() && it.heights().is_none()) else { continue };
        let found = format!("the VerticalDatum is {system}, {}", system.kind().describe());
        let (message, severity) = match Datum::find(system.code).filter(|datum| datum.is_vertical) {
            Some(datum) => {
                let name = datum.name;
                (format!("{found}; the Validation Service does not read it as the datum {name}"), Severity::Warning)
            }
            None if system.kind() == Kind::Geographic3D => {
                (format!("{found}, which the Validation Service does not take for one of heights"), Severity::Warning)
            }
            None => (format!("{found}, which says nothing of what heights are measured from"), Severity::Error),
        };
        findings.add(Rule::GEOREF_VERTICAL_DATUM, value, message).at_most(severity);
    }
}
