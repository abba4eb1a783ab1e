//! Which findings the page lists, and in which order they are best fixed.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::fair_share;
use crate::finding::Finding;
use crate::report::excerpt::Excerpt;
use crate::report::{Run, Tally};
use crate::rules::{Definition, Severity};

/// For the whole page. Each rule of each file gets a fair share of both.
const FINDINGS: usize = 16_000;
const EXCERPTS: usize = 4_000;

/// A rule that fired.
pub struct FiredRule<'r> {
    pub name: &'r str,
    pub definition: Option<&'r Definition>,
    /// In all files, listed or not.
    pub tally: Tally,
    /// The most severe first, and then in the order of the files.
    pub listed: Vec<Listed<'r>>,
}

pub struct Listed<'r> {
    /// An index into the run's files.
    pub file: usize,
    pub finding: &'r Finding,
    pub excerpt: Option<&'r Excerpt>,
}

impl FiredRule<'_> {
    pub fn severity(&self) -> Severity {
        self.listed.first().map_or(Severity::Note, |listed| listed.finding.severity)
    }

    pub fn summary(&self) -> &str {
        self.definition.map_or(self.name, |definition| &definition.summary)
    }
}

pub fn rules(run: &Run) -> Vec<FiredRule<'_>> {
    let mut shares: BTreeMap<(&str, usize), Vec<Listed>> = BTreeMap::new();
    for (file, report) in run.files.iter().enumerate() {
        for (finding, excerpt) in report.report.findings.iter().zip(&report.excerpts) {
            shares.entry((&finding.rule, file)).or_default().push(Listed { file, finding, excerpt: excerpt.as_ref() });
        }
    }
    let [findings, excerpts] = [FINDINGS, EXCERPTS].map(|budget| fair_share(shares.values().map(Vec::len), budget));

    let mut rules: BTreeMap<&str, FiredRule> = BTreeMap::new();
    for ((name, file), mut listed) in shares {
        listed.sort_by_key(|listed| Reverse(listed.finding.severity));
        listed.truncate(findings);
        listed.iter_mut().skip(excerpts).for_each(|listed| listed.excerpt = None);
        let rule = rules.entry(name).or_insert_with(|| FiredRule {
            name,
            definition: listed.first().and_then(|listed| run.files[file].definition(listed.finding)),
            tally: run.files.iter().filter_map(|file| file.totals.get(name).copied()).sum(),
            listed: vec![],
        });
        rule.listed.extend(listed);
    }

    let mut rules: Vec<FiredRule> = rules.into_values().collect();
    rules.iter_mut().for_each(|rule| rule.listed.sort_by_key(|listed| Reverse(listed.finding.severity)));
    rules.sort_by_key(|rule| {
        // Text that cannot be read hides other faults. A fault at a place changes the ground, and not just its labels.
        let is_in_text = rule.name.starts_with("step/");
        let is_placed = rule.listed.iter().any(|listed| listed.finding.position.is_some());
        let usual_severity = rule.definition.map(|definition| definition.severity);
        Reverse((rule.severity(), is_in_text, is_placed, usual_severity, rule.tally.of(rule.severity())))
    });
    rules
}
