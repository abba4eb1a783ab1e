//! `georef/scale`, `georef/inverted-scale` and `georef/unchecked`: a map conversion's scale is the ratio of the
//! project's and the map's length units.

use crate::finding::Findings;
use crate::model::{Instance, Model};
use crate::rules::{Rule, Threshold};
use crate::schema::{Attribute, Entity};
use crate::semantic::georeferencing::{MapUnit, operations_from_model};
use crate::semantic::units::{si_factor, unit_name};
use crate::semantic::value_test::is_close;
use crate::settings::Settings;
use crate::words::factor_text;

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    let tolerance = settings.threshold(Threshold::GEOREF_SCALE_TOLERANCE);
    let Some(project_unit) = project_unit(model) else { return };
    for conversion in operations_from_model(model, Entity::IfcMapConversion) {
        check_conversion(conversion, project_unit, tolerance, findings);
    }
}

/// In metres. Without one a project is in metres, unless its unit may be among what could not be read.
fn project_unit(model: &Model) -> Option<f64> {
    let Some(unit) = model.unit("LENGTHUNIT") else {
        let is_whole = |project: Instance| {
            let assignment = project.get(Attribute::UnitsInContext);
            !assignment.is_unreadable() && !assignment.get(Attribute::Units).items().any(|unit| unit.is_unreadable())
        };
        return model.instances_of(Entity::IfcProject).next().is_some_and(is_whole).then_some(1.0);
    };
    si_factor(unit)
}

fn check_conversion(conversion: Instance, project_unit: f64, tolerance: f64, findings: &mut Findings) {
    let written = conversion.get(Attribute::Scale);
    let scale = if written.exists() { written.number() } else { Some(1.0) };
    let Some((scale, system)) = scale.zip(conversion.get(Attribute::TargetCRS).instance()) else { return };
    let map = MapUnit::of(conversion);
    let (map_name, map_unit) = match map {
        MapUnit { registered: Some((code, unit)), .. } => (format!("EPSG:{code}"), unit),
        MapUnit { declared: Some(unit), .. } => ("the map".into(), unit),
        _ if system.get(Attribute::MapUnit).is_unreadable() => return,
        _ => {
            let name = system.get(Attribute::Name).describe();
            let message = format!("the scale was not checked, because the length unit of the map {name} is not known");
            findings.add(Rule::GEOREF_UNCHECKED, written, message).related(system, "the map");
            return;
        }
    };
    let ratio = project_unit / map_unit;
    if is_close(scale, ratio, tolerance) {
        return;
    }
    let (found, expected) = (if written.exists() { factor_text(scale) } else { "unset".into() }, factor_text(ratio));
    let units = format!("the project is in {} and {map_name} in {}", unit_name(project_unit), unit_name(map_unit));
    let (rule, remark) = if is_close(scale * ratio, 1.0, tolerance) {
        (Rule::GEOREF_INVERTED_SCALE, "its reciprocal ")
    } else {
        (Rule::GEOREF_SCALE, "")
    };
    let help = match map.declared.filter(|declared| !is_close(*declared, map_unit, tolerance)) {
        Some(declared) => format!(
            "set Scale to {expected}, and give the MapUnit and the offsets in {} instead of {}",
            unit_name(map_unit),
            unit_name(declared)
        ),
        None => format!("set Scale to {expected}"),
    };
    let message = format!("the scale is {found}, expected {remark}{expected}: {units}");
    findings.add(rule, written, message).help(help).related(system, "the map");
}
