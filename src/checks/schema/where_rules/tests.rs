//! Coverage: the implemented rules against the names in the schema tables.

use super::*;
use crate::checks::schema::type_rules::TypeRule;
use crate::schema::Release;

/// Each rule of a release by its name, and whether it is implemented.
fn coverage(release: Release) -> Vec<(String, bool)> {
    let schema = release.schema();
    let mut rules = vec![];
    for entity in schema.entities() {
        let is_bound = |label| Bound::new(entity.name, label).is_some();
        rules.extend(entity.where_rules.iter().map(|label| (format!("{}.{label}", entity.name), is_bound(label))));
    }
    for named in schema.types() {
        let is_bound = |label| TypeRule::find(named.name, label).is_some();
        rules.extend(named.where_rules.iter().map(|label| (format!("{}.{label}", named.name), is_bound(label))));
    }
    for rule in &schema.global_rules {
        let is_bound = |label| global::find(rule.name, label).is_some();
        rules.extend(rule.where_rules.iter().map(|label| (format!("{}.{label}", rule.name), is_bound(label))));
    }
    rules
}

#[test]
fn every_rule_of_every_release_is_implemented() {
    let counts = Release::ALL.map(|release| {
        let rules = coverage(release);
        let missing: Vec<_> = rules.iter().filter(|(_, is_bound)| !is_bound).map(|(name, _)| name).collect();
        assert!(missing.is_empty(), "{} lacks {missing:?}", release.name());
        rules.len()
    });
    assert_eq!(counts, [365, 679, 779]);
}

#[test]
fn every_listed_name_is_a_rule_and_is_listed_once() {
    let requirements = || TABLES.iter().copied().flatten();
    for (entity, labels) in requirements().flat_map(|requirement| requirement.names) {
        for label in *labels {
            let declarers = Release::ALL.iter().filter_map(|release| release.schema().entity(*entity));
            assert!(declarers.flat_map(|it| &it.where_rules).any(|it| it == label), "{entity}.{label} is no rule");
            let listings = requirements().filter(|requirement| requirement.is_named(*entity, label)).count();
            assert_eq!(listings, 1, "{entity}.{label}");
        }
    }
}
