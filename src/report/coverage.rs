//! What was checked in a file, and what was not, in one line.

use std::collections::BTreeSet;

use super::FileReport;
use crate::rules::Rule;
use crate::settings::Settings;
use crate::words::amount;

/// Up to so many rules or families are named.
const NAMED: usize = 4;
/// These say that no other rule had its say on the model, or on a part of it.
const UNREAD: [Rule; 6] = [
    Rule::STEP_NOT_IFC,
    Rule::STEP_TRUNCATED,
    Rule::STEP_LIMIT,
    Rule::STEP_SYNTAX,
    Rule::SCHEMA_UNSUPPORTED,
    Rule::SCHEMA_ATTRIBUTE_COUNT,
];

/// Such as `all rules`, `all rules but facet/sliver` or `only survey, facet`.
pub(super) fn selection(settings: &Settings) -> String {
    let named = |is_on: bool| {
        let (mut chosen, mut other_families) = (vec![], BTreeSet::new());
        for (rule, definition) in settings.catalogue.rules() {
            if settings.is_on(rule) == is_on {
                chosen.push(definition);
            } else {
                other_families.insert(definition.family());
            }
        }
        // A whole family goes by its own name.
        let names =
            chosen.iter().map(|rule| if other_families.contains(rule.family()) { &*rule.name } else { rule.family() });
        (chosen.len(), Vec::from_iter(names.collect::<BTreeSet<&str>>()))
    };
    let ((on_count, on), (off_count, off)) = (named(true), named(false));
    if off.is_empty() {
        "all rules".into()
    } else if on.len() <= NAMED && on.len() <= off.len() {
        format!("only {}", on.join(", "))
    } else if off.len() <= NAMED {
        format!("all rules but {}", off.join(", "))
    } else {
        format!("{} of {}", on_count, amount(on_count + off_count, "rule"))
    }
}

pub(super) fn line(file: &FileReport) -> String {
    let is_gap = |name: &str| {
        name.ends_with("unchecked") || file.catalogue.rule(name).is_some_and(|rule| UNREAD.contains(&rule))
    };
    let gaps: Vec<&str> = file.totals.keys().map(|rule| &**rule).filter(|rule| is_gap(rule)).collect();
    let Some(release) = file.report.read_as else {
        return if gaps.is_empty() { "not checked".into() } else { format!("not checked, for {}", gaps.join(", ")) };
    };
    let mut line = format!("checked as {release} with {}", file.selection);
    if !gaps.is_empty() {
        line += &format!("; parts were not checked, for {}", gaps.join(", "));
    }
    line
}
