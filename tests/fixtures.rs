//! Every rule has a fixture that triggers it and one that does not: `fixtures/FAMILY/RULE.fail*.ifc` and `.pass*.ifc`.
//! A file of the same name that ends in `.args` adds flags. What the failing ones print is kept in `snapshots/`.

mod harness;

use std::fs;
use std::path::{Path, PathBuf};

use harness::{root, run_in};

fn rule_names() -> Vec<String> {
    let listed = run_in(root(), &["rules", "--format", "json", "--no-config"]).json();
    listed["rules"].as_array().unwrap().iter().map(|rule| rule["name"].as_str().unwrap().to_owned()).collect()
}

fn fixtures(rule: &str, verdict: &str) -> Vec<PathBuf> {
    let (family, name) = rule.split_once('/').unwrap();
    let entries = fs::read_dir(root().join("fixtures").join(family)).into_iter().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        let file = path.file_name().unwrap().to_string_lossy();
        file.starts_with(&format!("{name}.{verdict}")) && file.ends_with(".ifc")
    });
    paths.sort();
    assert!(!paths.is_empty(), "there is no fixtures/{rule}.{verdict}.ifc");
    paths
}

/// The text report of one rule on one fixture, and whether the rule fired.
fn report(rule: &str, path: &Path) -> (String, bool) {
    let flags = fs::read_to_string(path.with_extension("args")).unwrap_or_default();
    let mut arguments =
        vec!["check", path.file_name().unwrap().to_str().unwrap(), "--select", rule, "--fail-on", "note"];
    arguments.extend(flags.split_whitespace());
    let ran = run_in(path.parent().unwrap(), &arguments);
    assert!(ran.code < 2, "{}: {}", path.display(), ran.stderr);
    (ran.stdout.clone(), ran.code == 1 && ran.stdout.contains(&format!("[{rule}]")))
}

#[test]
fn every_rule_fires_on_its_failing_fixtures() {
    for rule in rule_names() {
        let mut reports = String::new();
        for path in fixtures(&rule, "fail") {
            let (text, has_fired) = report(&rule, &path);
            assert!(has_fired, "{rule} is silent on {}", path.display());
            reports += &text;
        }
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(rule.replace('/', "--"), reports);
        });
    }
}

#[test]
fn every_rule_is_silent_on_its_passing_fixtures() {
    for rule in rule_names() {
        for path in fixtures(&rule, "pass") {
            let (text, has_fired) = report(&rule, &path);
            assert!(!has_fired, "{text}");
        }
    }
}

#[test]
fn the_sound_example_has_no_error_or_warning() {
    let ran = run_in(root(), &["check", "fixtures/sound.ifc", "--fail-on", "warning"]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
}
