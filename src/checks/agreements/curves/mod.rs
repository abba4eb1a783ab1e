//! Points of curves and loops that are the same, or on one line, within the precision of their context.

mod indexed;
mod polyline;
mod precision;
mod repeats;

use glam::DVec3;

use self::precision::Precisions;
use crate::finding::Findings;
use crate::model::{Model, Value};
use crate::rules::Rule;
use crate::schema::Entity;
use crate::settings::Settings;

/// Most curves have no more points than this. They are read onto the stack and compared pair by pair.
const FEW: usize = 24;

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    let precisions = Precisions::new(model);
    if settings.is_on(Rule::GEOMETRY_REPEATED_POINT) || settings.is_on(Rule::GEOMETRY_CLOSING_POINT) {
        for entity in [Entity::IfcPolyline, Entity::IfcPolyLoop] {
            findings.for_each(model, model.records_of(entity), |curve, findings| {
                polyline::check(curve, &precisions, findings);
            });
        }
    }
    if settings.is_on(Rule::GEOMETRY_COINCIDENT_POINTS) || settings.is_on(Rule::GEOMETRY_STRAIGHT_ARC) {
        findings.for_each(model, model.records_of(Entity::IfcCartesianPointList), |list, findings| {
            indexed::check(list, &precisions, settings, findings);
        });
    }
}

/// Hands on one point for each member of a list. An unreadable one is NaN, which is near to nothing.
fn with_points<'m>(list: Value<'m>, coordinates: impl Fn(Value<'m>) -> Value<'m>, check: impl FnOnce(&[DVec3])) {
    let points = list.items().map(|member| coordinates(member).coordinates().map_or(DVec3::NAN, |(at, _)| at));
    match list.count() {
        Some(count @ ..=FEW) => {
            let mut few = [DVec3::NAN; FEW];
            few.iter_mut().zip(points).for_each(|(slot, point)| *slot = point);
            check(&few[..count]);
        }
        _ => check(&points.collect::<Vec<_>>()),
    }
}

/// How two points relate that the precision does not tell apart.
fn nearness(model: &Model, distance: f64) -> String {
    match distance {
        0.0 => "are the same".into(),
        _ => format!("are {} apart, less than the context's precision", model.units().length(distance)),
    }
}

/// What a finding that stands for several faults of one curve adds to its message.
fn and_more(faults: usize, noun: &str) -> String {
    match faults {
        ..=1 => String::new(),
        _ => format!(" (and {} in this curve)", crate::words::amount(faults - 1, &format!("more {noun}"))),
    }
}
