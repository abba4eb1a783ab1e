//! What the rules on the points of curves and loops share.

use rayon::prelude::*;

use crate::finding::Findings;
use crate::model::{Instance, Model};
use crate::schema::Entity;

/// How many curves one thread takes at a time.
const BATCH: usize = 2048;

/// As [`Findings::for_each`], with a reader that each batch keeps.
pub fn check_each<Reader: Default>(
    model: &Model,
    entity: Entity,
    check: impl Fn(Instance, &mut Reader, &mut Findings) + Sync,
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
pub fn nearness(model: &Model, distance: f64) -> String {
    match distance {
        0.0 => "are the same".into(),
        _ => format!("are {} apart, less than the context's precision", model.units().length(distance)),
    }
}

/// What a finding that stands for several faults of one curve adds to its message.
pub fn and_more(faults: usize, noun: &str) -> String {
    match faults {
        ..=1 => String::new(),
        _ => format!(" (and {} in this curve)", crate::words::amount(faults - 1, &format!("more {noun}"))),
    }
}
