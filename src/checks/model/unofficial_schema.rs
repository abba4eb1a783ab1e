//! The header names an official release. If not, the finding tells what stands between the file and one.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::finding::Findings;
use crate::model::{Fit, Fitter, Model, Standing};
use crate::rules::Rule;
use crate::schema::{Entity, Release};
use crate::words::{amount, grouped};

const ENTITIES_SHOWN: usize = 6;

pub fn check(model: &Model, findings: &mut Findings) {
    let (named, read_as) = (model.named_schema(), model.schema().name);
    if model.standing() == Standing::Unofficial {
        let message =
            format!("{named} is no official release: schema checks were skipped, and the others ran as for {read_as}");
        findings.add(Rule::MODEL_UNOFFICIAL_SCHEMA, model.header_place(), message);
    } else if model.standing() == Standing::Draft {
        let mut message = format!("{named} is no official release");
        if !named.trim().eq_ignore_ascii_case(read_as) {
            message += &format!(", and the model was checked as {read_as}, which it fits better");
        }
        let (obstacle, help) = way_to_official(model);
        findings.add(Rule::MODEL_UNOFFICIAL_SCHEMA, model.header_place(), format!("{message}; {obstacle}")).help(help);
    }
}

/// What is in the way of the official release that is nearest, and what to do.
fn way_to_official(model: &Model) -> (String, String) {
    let mut target = Release::Ifc4x3;
    let mut differing = differences(model, target);
    // The drafts before 4.3 only added to IFC4.
    if !differing.is_empty() && !model.schema().name.starts_with("IFC4X3") {
        let from_ifc4 = differences(model, Release::Ifc4);
        if from_ifc4.len() < differing.len() {
            (target, differing) = (Release::Ifc4, from_ifc4);
        }
    }
    let target = target.name();
    if differing.is_empty() {
        return (
            format!("its instances fit {target} as they are"),
            format!("changing the header to '{target}' is enough; then check again, for the WHERE rules that it adds"),
        );
    }
    let shown = differing.iter().take(ENTITIES_SHOWN).map(|(entity, count)| format!("{entity} ({})", grouped(*count)));
    let mut listed = shown.collect::<Vec<_>>().join(", ");
    if differing.len() > ENTITIES_SHOWN {
        listed += &format!(" and {} more", differing.len() - ENTITIES_SHOWN);
    }
    let instances = amount(differing.iter().map(|(_, count)| count).sum(), "instance");
    let entities = if differing.len() == 1 { "1 entity".into() } else { format!("{} entities", differing.len()) };
    (
        format!("{target} differs for {instances} of {entities}: {listed}"),
        format!("export the model as {target}; changing the header is not enough"),
    )
}

/// The entities whose instances fit an official release worse than their own, with their numbers, the most first.
fn differences(model: &Model, official: Release) -> Vec<(Entity, usize)> {
    let (file, official, fitter) = (model.file(), official.schema(), Fitter::new(model.file()));
    let differing = file.par_records().with_min_len(4096).map(|record| file.head(record)).filter_map(|head| {
        let fit = fitter.fit(head, official);
        fitter.entity(head).filter(|_| fit != Fit::Sound && fit > fitter.fit(head, model.schema()))
    });
    let mut counts: BTreeMap<Entity, usize> = BTreeMap::new();
    for entity in differing.collect::<Vec<_>>() {
        *counts.entry(entity).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counts
}
