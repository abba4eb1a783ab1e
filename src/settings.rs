//! What a check is told to do.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::rules::{Catalogue, Rule, Severity, Threshold, UnknownRule};

/// Which rules run, and how. The default is every built-in rule as it is documented.
#[derive(Debug, Clone)]
pub struct Settings {
    pub(crate) catalogue: Arc<Catalogue>,
    /// One for each rule of the catalogue.
    rules: Vec<RuleSettings>,
    /// Whether the report keeps each survey's and mesh's triangles, for outputs that draw them.
    pub(crate) keeps_terrain: bool,
    /// How many findings of each topic the report needs. The others are only counted, which is far cheaper.
    pub(crate) findings_per_topic: usize,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct RuleSettings {
    pub is_off: bool,
    /// It is off only because others were selected.
    pub is_unselected: bool,
    /// A severity that the user chose. It holds even where a check would lower the default.
    pub severity: Option<Severity>,
    pub thresholds: BTreeMap<String, f64>,
}

impl RuleSettings {
    pub fn turn(&mut self, is_on: bool) {
        (self.is_off, self.is_unselected) = (!is_on, false);
    }
}

/// These say that a model could not be read, so that no other rule had its say.
const UNREAD: [Rule; 4] = [Rule::STEP_NOT_IFC, Rule::STEP_TRUNCATED, Rule::STEP_LIMIT, Rule::SCHEMA_UNSUPPORTED];

impl Default for Settings {
    fn default() -> Self {
        Self::new(Catalogue::built_in())
    }
}

impl Settings {
    pub(crate) fn new(catalogue: Arc<Catalogue>) -> Self {
        let rules = catalogue.rules().map(|_| RuleSettings::default()).collect();
        Self { catalogue, rules, keeps_terrain: false, findings_per_topic: usize::MAX }
    }

    /// Runs only the rules named, each by its name, its family or its outside code.
    /// That a model could not be read is still reported, unless that rule is ignored.
    pub fn select<S: AsRef<str>>(&mut self, selectors: &[S]) -> Result<(), UnknownRule> {
        let selected = self.resolve(selectors)?;
        for rule in &mut self.rules {
            rule.is_unselected |= !rule.is_off;
            rule.is_off = true;
        }
        selected.into_iter().for_each(|rule| self.rule_mut(rule).turn(true));
        Ok(())
    }

    /// Turns off the rules named, each by its name, its family or its outside code.
    pub fn ignore<S: AsRef<str>>(&mut self, selectors: &[S]) -> Result<(), UnknownRule> {
        self.resolve(selectors)?.into_iter().for_each(|rule| self.rule_mut(rule).turn(false));
        Ok(())
    }

    fn resolve<S: AsRef<str>>(&self, selectors: &[S]) -> Result<Vec<Rule>, UnknownRule> {
        let rules = selectors.iter().map(|selector| self.catalogue.select(selector.as_ref()));
        Ok(rules.collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub(crate) fn rule_mut(&mut self, rule: Rule) -> &mut RuleSettings {
        &mut self.rules[rule.index()]
    }

    pub(crate) fn is_on(&self, rule: Rule) -> bool {
        !self.rules[rule.index()].is_off
    }

    pub(crate) fn is_any_on(&self, rules: &[Rule]) -> bool {
        rules.iter().any(|rule| self.is_on(*rule))
    }

    /// Selecting some rules does not turn a model that could not be read into a pass.
    pub(crate) fn is_reported(&self, rule: Rule) -> bool {
        self.is_on(rule) || self.rules[rule.index()].is_unselected && UNREAD.contains(&rule)
    }

    /// Whether any rule of a family such as `facet` is on.
    pub(crate) fn is_family_on(&self, family: &str) -> bool {
        self.catalogue.rules().any(|(rule, definition)| self.is_on(rule) && definition.family() == family)
    }

    pub(crate) fn severity(&self, rule: Rule, ceiling: Severity) -> Severity {
        self.rules[rule.index()].severity.unwrap_or(self.catalogue.definition(rule).severity.min(ceiling))
    }

    /// It is looked up by name, so a check reads it once, before its loop.
    pub(crate) fn threshold(&self, Threshold { rule, name }: Threshold) -> f64 {
        let chosen = self.rules[rule.index()].thresholds.get(name).copied();
        chosen.unwrap_or(self.catalogue.definition(rule).thresholds[name].default)
    }
}
