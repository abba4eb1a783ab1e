//! Findings that a team has accepted, by rule and GlobalId. Comments in a model would be lost at the next export.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64;

use super::config::Suppression;
use super::{Checked, Config, Profile};
use crate::failure::{Failure, rule_help};
use crate::finding::{Finding, Fingerprint, Location, Report};
use crate::report::FileReport;
use crate::rules::{Catalogue, Rule, Severity};
use crate::settings::Settings;
use crate::step::{Source, Span};
use crate::yaml::{self, Step};

/// An entry of `suppress`, and one of its GlobalIds.
type Key = (usize, usize);

/// A suppression that applies to the model at hand.
pub(super) struct Active {
    key: Key,
    rules: Vec<Rule>,
    global_id: String,
}

/// A suppression that silenced something in a model, or might have if all its rules had been on.
#[derive(Debug)]
pub(super) struct Use(Key);

fn path_to(entry: usize, field: &str) -> Vec<Step> {
    vec![Step::Value("suppress".into()), Step::Index(entry), Step::Value(field.into())]
}

pub(super) fn active(config: &Config, catalogue: &Catalogue, model: Option<&str>) -> Result<Vec<Active>, Failure> {
    let mut active = vec![];
    for (entry, suppression) in config.keys.suppress.iter().flatten().enumerate() {
        let rules = catalogue.select(&suppression.rule);
        let rules = rules.map_err(|unknown| {
            config.failure(&path_to(entry, "rule"), &unknown.to_string()).help(rule_help(&unknown))
        })?;
        if suppression.reason.trim().is_empty() {
            return Err(config.failure(&path_to(entry, "reason"), "a suppression needs a reason"));
        }
        if suppression.global_id.0.is_empty() {
            return Err(config.failure(&path_to(entry, "global_id"), "a suppression needs the GlobalId of a product"));
        }
        if suppression.applies_to(model) {
            let global_ids = suppression.global_id.0.iter().enumerate();
            active.extend(global_ids.map(|(index, id)| Active {
                key: (entry, index),
                rules: rules.clone(),
                global_id: id.trim().into(),
            }));
        }
    }
    Ok(active)
}

pub(super) fn apply(suppressions: &[Active], settings: &Settings, findings: &mut Vec<Finding>) -> Vec<Use> {
    let mut by_finding: HashMap<(&str, &str), Vec<Key>> = HashMap::new();
    let mut used = HashSet::new();
    for suppression in suppressions {
        for rule in &suppression.rules {
            by_finding
                .entry((&settings.catalogue.definition(*rule).name, &suppression.global_id))
                .or_default()
                .push(suppression.key);
        }
        if !suppression.rules.iter().all(|rule| settings.is_on(*rule)) {
            used.insert(suppression.key);
        }
    }
    findings.retain(|finding| {
        let keys = finding.global_id().and_then(|global_id| by_finding.get(&(&*finding.rule, global_id)));
        used.extend(keys.into_iter().flatten());
        keys.is_none()
    });
    used.into_iter().map(Use).collect()
}

/// A report on the suppressions of one settings file that silenced nothing, given the models checked with it.
/// `unchecked` gives the paths of its other models, which may well use a suppression.
pub(crate) fn report_unused(
    checked: &[(&Profile, &Checked)],
    unchecked: impl FnOnce() -> Vec<String>,
) -> Option<FileReport> {
    let mut profiles = checked.iter().map(|(profile, _)| *profile);
    let profile = profiles.find(|profile| profile.settings.is_on(Rule::SETTINGS_UNUSED_SUPPRESSION))?;
    let Config { document, keys } = &*profile.config;
    let used: HashSet<Key> = checked.iter().flat_map(|(_, model)| &model.silenced.uses).map(|used| used.0).collect();
    let all = keys.suppress.iter().flatten().enumerate().flat_map(|(entry, suppression)| {
        (0..suppression.global_id.0.len()).map(move |index| ((entry, index), suppression))
    });
    let mut unused: Vec<_> = all.filter(|(key, _)| !used.contains(key)).collect();
    if unused.is_empty() {
        return None;
    }
    let unchecked = unchecked();
    unused.retain(|(_, suppression)| !unchecked.iter().any(|model| suppression.applies_to(Some(model))));

    let source = Source::plain(&document.text);
    let finding = |((entry, index), suppression): (Key, &Suppression)| {
        let global_id = &suppression.global_id.0[index];
        let start = yaml::locate(&document.text, &[path_to(entry, "global_id"), vec![Step::Index(index)]].concat())
            .unwrap_or(0);
        let found = document.text.get(start..).and_then(|rest| rest.find(global_id.as_str()));
        let span = found.map_or(start..start, |at| start + at..start + at + global_id.len());
        let message = format!("no finding of {} is on {global_id}, so this suppression is unused", suppression.rule);
        unused_finding(&profile.settings, &source, Span::new(span), message)
    };
    let findings: Vec<Finding> = unused.into_iter().map(finding).collect();
    if findings.is_empty() {
        return None;
    }
    let listed = profile.listed(document.name.clone(), Report { findings, ..Report::default() }, &source);
    Some(FileReport { is_model: false, ..listed })
}

impl Suppression {
    fn applies_to(&self, model: Option<&str>) -> bool {
        self.paths.as_ref().is_none_or(|paths| paths.matches(model))
    }
}

fn unused_finding(settings: &Settings, source: &Source, span: Span, message: String) -> Finding {
    let definition = settings.catalogue.definition(Rule::SETTINGS_UNUSED_SUPPRESSION);
    let ends = source.locate(&[span.start, span.end]);
    Finding {
        rule: Arc::clone(&definition.name),
        severity: settings.severity(Rule::SETTINGS_UNUSED_SUPPRESSION, Severity::Error),
        constraint: None,
        codes: vec![],
        habit: None,
        help: definition.help.clone(),
        location: Location {
            instance: None,
            line: ends[0].line,
            column: ends[0].column,
            end_line: ends[1].line,
            end_column: ends[1].column,
            span,
        },
        entity: None,
        product: None,
        position: None,
        fingerprint: Fingerprint(xxh3_64(message.as_bytes())),
        related: vec![],
        message,
    }
}
