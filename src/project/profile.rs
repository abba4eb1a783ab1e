//! How one model is checked: the settings file, its overrides and the flags, in that order.

use std::path::PathBuf;
use std::sync::Arc;

use super::config::List;
use super::suppression::{self, Use};
use super::{Baseline, Config, Flags};
use crate::failure::{Failure, rule_help};
use crate::finding::Report;
use crate::rules::{Catalogue, Rule, Severity};
use crate::settings::Settings;
use crate::words;
use crate::yaml::{Mapping, Step, Value};

pub struct Profile {
    pub settings: Settings,
    pub fail_on: Severity,
    pub config: Arc<Config>,
    /// Absolute. Standard input has none.
    pub model: Option<PathBuf>,
    pub(super) suppressions: Vec<suppression::Active>,
    baseline: Option<Arc<Baseline>>,
}

/// What was taken out of a report.
#[derive(Debug, Default)]
pub struct Silenced {
    pub suppressed: usize,
    pub baselined: usize,
    /// Entries of the baseline that matched no finding.
    pub fixed: usize,
    pub(super) uses: Vec<Use>,
}

impl Profile {
    pub(super) fn new(
        model: Option<PathBuf>,
        config: Arc<Config>,
        catalogue: Arc<Catalogue>,
        baseline: Option<Arc<Baseline>>,
        flags: &Flags,
    ) -> Result<Self, Failure> {
        let document = &config.document;
        let mut settings = Settings::new(catalogue);
        Section { config: &config, path: vec![] }.apply(
            &mut settings,
            &document.select,
            &document.ignore,
            &document.rules,
        )?;
        let mut fail_on = document.fail_on;
        for (index, section) in document.overrides.iter().flatten().enumerate() {
            // An override for other models is applied to a copy, so that its faults show in every run.
            let applies = config.matches(&section.paths, model.as_deref());
            let target = if applies { &mut settings } else { &mut settings.clone() };
            let path = vec![Step::Value("overrides".into()), Step::Index(index)];
            Section { config: &config, path }.apply(target, &section.select, &section.ignore, &section.rules)?;
            fail_on = section.fail_on.filter(|_| applies).or(fail_on);
        }
        if !flags.select.is_empty() {
            settings.select(&flags.select)?;
        }
        settings.ignore(&flags.ignore)?;
        settings.keeps_terrain = flags.keeps_terrain;
        let suppressions = suppression::active(&config, &settings.catalogue, model.as_deref())?;
        // Whether a finding is silenced is known only once it has been worked out in full.
        if let Some(count) = flags.findings_per_topic.filter(|_| suppressions.is_empty() && baseline.is_none()) {
            settings.findings_per_topic = count;
        }
        Ok(Self {
            settings,
            fail_on: flags.fail_on.or(fail_on).unwrap_or(Severity::Error),
            config,
            model,
            suppressions,
            baseline,
        })
    }

    /// Takes the suppressed findings out of a report, and then those in the baseline.
    pub fn silence(&self, report: &mut Report) -> Silenced {
        let before = report.findings.len();
        let uses = suppression::apply(&self.suppressions, &self.settings, &mut report.findings);
        let unsuppressed = report.findings.len();
        let fixed = self.baseline.as_ref().map_or(0, |baseline| baseline.apply(self, &mut report.findings));
        Silenced { suppressed: before - unsuppressed, baselined: unsuppressed - report.findings.len(), fixed, uses }
    }
}

/// The top of a settings file, or one of its overrides.
struct Section<'c> {
    config: &'c Config,
    path: Vec<Step>,
}

impl Section<'_> {
    fn apply(
        &self,
        settings: &mut Settings,
        select: &Option<List<String>>,
        ignore: &List<String>,
        rules: &Option<Mapping>,
    ) -> Result<(), Failure> {
        let key = |name: &str| Step::Value(name.into());
        for (name, list) in [("select", select.as_ref()), ("ignore", Some(ignore))] {
            for (index, selector) in list.iter().flat_map(|list| &list.0).enumerate() {
                self.rules(settings, selector, &[key(name), Step::Index(index)])?;
            }
        }
        if let Some(select) = select {
            if select.0.is_empty() {
                return Err(self
                    .fault(&[key("select")], "this selects no rule, so every model would pass")
                    .help("leave `select` out to run all rules"));
            }
            settings.select(&select.0)?;
        }
        // A family goes before its rules, so that the narrower entry holds.
        let mut entries: Vec<_> =
            rules.iter().flatten().map(|(selector, value)| (selector.as_str().unwrap_or_default(), value)).collect();
        entries.sort_by_key(|(selector, _)| selector.trim_end_matches(['/', '*']).contains('/'));
        for (selector, value) in entries {
            for rule in self.rules(settings, selector, &[key("rules"), Step::Key(selector.into())])? {
                self.tune(settings, rule, value, &[key("rules"), key(selector)])?;
            }
        }
        Ok(settings.ignore(&ignore.0)?)
    }

    fn rules(&self, settings: &Settings, selector: &str, at: &[Step]) -> Result<Vec<Rule>, Failure> {
        settings
            .catalogue
            .select(selector)
            .map_err(|unknown| self.fault(at, &unknown.to_string()).help(rule_help(&unknown)))
    }

    /// A rule's entry is a level, or a mapping of `severity` and thresholds.
    fn tune(&self, settings: &mut Settings, rule: Rule, value: &Value, at: &[Step]) -> Result<(), Failure> {
        let Some(entries) = value.as_mapping() else { return self.set_level(settings, rule, value, at) };
        for (name, value) in entries {
            let name = name.as_str().unwrap_or_default();
            let inside = |step: fn(String) -> Step| [at, &[step(name.into())]].concat();
            let definition = settings.catalogue.definition(rule);
            if name == "severity" {
                self.set_level(settings, rule, value, &inside(Step::Value))?;
            } else if definition.thresholds.contains_key(name) {
                let number = value.as_f64().filter(|number| number.is_finite() && *number >= 0.0);
                let number = number.ok_or_else(|| {
                    self.fault(&inside(Step::Value), "a threshold is a number, zero or more, without its unit")
                })?;
                settings.rule_mut(rule).thresholds.insert(name.into(), number);
            } else {
                let known: Vec<&str> = definition.thresholds.keys().map(String::as_str).chain(["severity"]).collect();
                return Err(self
                    .fault(&inside(Step::Key), &format!("{} has no setting `{name}`", definition.name))
                    .help(advice(name, &known)));
            }
        }
        Ok(())
    }

    fn set_level(&self, settings: &mut Settings, rule: Rule, value: &Value, at: &[Step]) -> Result<(), Failure> {
        let level =
            value.as_str().or(value.as_bool().map(|is_on| if is_on { "on" } else { "off" })).unwrap_or_default();
        let rule = settings.rule_mut(rule);
        rule.turn(level != "off");
        match level {
            "on" | "off" => {}
            "error" => rule.severity = Some(Severity::Error),
            "warning" => rule.severity = Some(Severity::Warning),
            "note" => rule.severity = Some(Severity::Note),
            _ => {
                return Err(self
                    .fault(at, "this is no level of a rule")
                    .help(advice(level, &["on", "off", "error", "warning", "note"])));
            }
        }
        Ok(())
    }

    fn fault(&self, at: &[Step], message: &str) -> Failure {
        self.config.fault(&[&self.path, at].concat(), message)
    }
}

fn advice(written: &str, known: &[&str]) -> String {
    match words::nearest(written, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("write {}", words::either(known.iter().map(|name| format!("`{name}`")))),
    }
}
