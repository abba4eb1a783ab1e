//! Counts the WHERE rules of a draft that concern the model and were not run.

use crate::finding::Findings;
use crate::model::Model;
use crate::rules::Rule;
use crate::schema::Entity;
use crate::words::amount;

pub(super) fn check(model: &Model, findings: &mut Findings) {
    let is_used = |declarer| Entity::from_name(declarer).is_none_or(|entity| !model.records_of(entity).is_empty());
    let concerning = model.schema().unchecked_rules.iter().filter(|(declarer, _)| is_used(declarer));
    let names: Vec<String> = concerning.map(|(declarer, label)| format!("{declarer}.{label}")).collect();
    if !names.is_empty() {
        let (count, draft) = (amount(names.len(), "WHERE rule"), model.schema().name);
        let message = format!("{count} of {draft} could not be run on this model: {}", names.join(", "));
        findings.add(Rule::SCHEMA_UNCHECKED, model.header_place(), message);
    }
}
