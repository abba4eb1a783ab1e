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

/// `tests/schema.rs` replays these examples.
#[test]
fn every_requirement_has_an_example_that_holds_and_one_that_fails() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/differential/examples");
    let files = std::fs::read_dir(folder).unwrap().map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    // The rule on heading rows was renumbered after IFC2X3, and has its examples under the later name.
    let examples: String = files.flat_map(|text| [text.replace("IfcTable.WR2", "IfcTable.WR3"), text]).collect();
    let lacking = |outcome: &str| -> Vec<String> {
        let names = |requirement: &Requirement| -> Vec<String> {
            let labelled = requirement.names.iter();
            labelled.flat_map(|(entity, labels)| labels.iter().map(move |label| format!("{entity}.{label}"))).collect()
        };
        let has_example = |name: &String| examples.contains(&format!("/* {outcome} {name} */"));
        let requirements = TABLES.iter().copied().flatten().map(names);
        requirements.filter(|names| !names.iter().any(has_example)).map(|names| names[0].clone()).collect()
    };
    assert_eq!(lacking("holds"), [""; 0]);
    // The first two cannot fail. The peer cannot see the others fail, so `tests/schema.rs` has their cases.
    let unconfirmed = [
        "IfcAppliedValue.WR1",
        "IfcBooleanResult.SameDim",
        "IfcDimensionCurveDirectedCallout.WR42",
        "IfcFillAreaStyle.MaxOneColour",
        "IfcStructuredDimensionCallout.WR31",
    ];
    let mut without_failure = lacking("fails");
    without_failure.sort();
    assert_eq!(without_failure, unconfirmed);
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
