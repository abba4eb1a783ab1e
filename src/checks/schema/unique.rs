//! The UNIQUE rules: values that no two instances of an entity share.

use super::Flaws;
use super::repeats::{self, Key};
use crate::finding::Findings;
use crate::model::{Instance, Model};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity, UniqueRule};

pub(super) fn check(model: &Model, flaws: &Flaws, findings: &mut Findings) {
    for entity in model.schema().entities() {
        for rule in &entity.unique_rules {
            let mut records = model.records_of(entity.name).to_vec();
            records.sort();
            let keyed = records.iter().filter_map(|record| {
                let instance = model.instance(*record)?;
                Some((key(instance, rule, flaws)?, *record))
            });
            for (first, again) in repeats::pairs(keyed) {
                if let (Some(first), Some(again)) = (model.instance(first), model.instance(again)) {
                    report(entity.name, rule, first, again, findings);
                }
            }
        }
    }
}

fn key<'m>(instance: Instance<'m>, rule: &UniqueRule, flaws: &Flaws) -> Option<Key<'m>> {
    let of = |attribute: &Attribute| Key::of(flaws.sound(instance, *attribute)?);
    match rule.attributes.as_slice() {
        [only] => of(only),
        several => several.iter().map(of).collect::<Option<_>>().map(Key::List),
    }
}

fn report(declarer: Entity, rule: &UniqueRule, first: Instance, again: Instance, findings: &mut Findings) {
    let Some(&attribute) = rule.attributes.first() else { return };
    let values: Vec<String> =
        rule.attributes.iter().map(|name| format!("{name} {}", again.get(*name).describe())).collect();
    let message = format!("an earlier {} ({first}) has the same {}", first.entity(), values.join(" and "));
    let help = match attribute {
        Attribute::GlobalId => "give this one a new GlobalId, or remove it if it is a copy".into(),
        _ => format!("merge the two, or give this one another {attribute}"),
    };
    findings
        .add(Rule::SCHEMA_UNIQUE, again.get(attribute), message)
        .constraint(format!("{declarer}.{}", rule.label))
        .help(help)
        .related(first.get(attribute), "first used here");
}
