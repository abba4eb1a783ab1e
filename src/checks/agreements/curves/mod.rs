//! Points of curves and loops that are the same, or on one line, within the precision of their context.

mod indexed;
mod points;
mod polyline;
mod precision;
mod repeats;

use rayon::prelude::*;

use self::points::PointReader;
use self::precision::Precisions;
use crate::finding::Findings;
use crate::model::{Instance, Model};
use crate::rules::Rule;
use crate::schema::Entity;
use crate::settings::Settings;

/// How many curves one thread takes at a time.
const BATCH: usize = 2048;

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    let precisions = Precisions::new(model);
    if settings.is_on(Rule::GEOMETRY_REPEATED_POINT) || settings.is_on(Rule::GEOMETRY_CLOSING_POINT) {
        for entity in [Entity::IfcPolyline, Entity::IfcPolyLoop] {
            findings.append(check_each(model, entity, |curve, reader, findings| {
                polyline::check(curve, reader, &precisions, findings);
            }));
        }
    }
    if settings.is_on(Rule::GEOMETRY_COINCIDENT_POINTS) || settings.is_on(Rule::GEOMETRY_STRAIGHT_ARC) {
        findings.append(check_each(model, Entity::IfcCartesianPointList, |list, reader, findings| {
            indexed::check(list, reader, &precisions, settings, findings);
        }));
    }
}

/// As [`Findings::for_each`], with a reader that each batch keeps.
fn check_each(
    model: &Model,
    entity: Entity,
    check: impl Fn(Instance, &mut PointReader, &mut Findings) + Sync,
) -> Findings {
    let batches = model.records_of(entity).par_chunks(BATCH).map(|records| {
        let (mut reader, mut findings) = Default::default();
        for instance in records.iter().filter_map(|record| model.instance(*record)) {
            check(instance, &mut reader, &mut findings);
        }
        findings
    });
    batches.reduce(Findings::default, Findings::merged)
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
