//! What the formats are given: each file's report, cut to size, so that no model's text need be kept.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::excerpt::Excerpt;
use crate::finding::{Finding, Fingerprint, Report};
use crate::rules::{Catalogue, Definition, Severity};
use crate::step::Source;
use crate::words::amount;

/// How many findings of one rule in one file are listed. The rest are counted.
pub const LISTED_PER_RULE: usize = 10_000;

/// For how many findings of each rule a format needs the finding, and the source around it.
#[derive(Debug, Clone, Copy)]
pub struct Detail {
    pub findings: usize,
    pub excerpts: usize,
}

/// Everything that one command checked.
pub struct Run {
    pub files: Vec<FileReport>,
    /// The files that could not be read. Standard error has said why.
    pub unreadable: Vec<String>,
}

impl Run {
    pub fn new(mut files: Vec<FileReport>, unreadable: Vec<String>) -> Self {
        // Copies of a model have the same findings.
        Fingerprint::make_unique(
            files.iter_mut().flat_map(|file| &mut file.report.findings).map(|finding| &mut finding.fingerprint),
        );
        Self { files, unreadable }
    }

    pub fn tally(&self) -> Tally {
        self.files.iter().map(FileReport::tally).sum()
    }

    pub fn fails(&self) -> bool {
        self.files.iter().any(|file| file.tally().at_least(file.fail_on) > 0)
    }

    /// The listed findings of all files: errors, then warnings, then notes.
    pub fn most_severe_first(&self) -> impl Iterator<Item = (&FileReport, &Finding)> {
        let all = || self.files.iter().flat_map(|file| file.report.findings.iter().map(move |finding| (file, finding)));
        let severities = [Severity::Error, Severity::Warning, Severity::Note].into_iter();
        severities.flat_map(move |severity| all().filter(move |(_, finding)| finding.severity == severity))
    }

    pub fn model_count(&self) -> usize {
        self.files.iter().filter(|file| file.is_model).count()
    }
}

pub struct FileReport {
    /// As the user would type it, with forward slashes.
    pub path: String,
    /// False for a settings file, which is listed only if it has findings.
    pub is_model: bool,
    /// The least severity that fails the run.
    pub fail_on: Severity,
    /// Its findings are those listed.
    pub report: Report,
    /// For each listed finding, the source around it, if the format shows it.
    pub excerpts: Vec<Option<Excerpt>>,
    /// By rule, listed or not.
    pub totals: BTreeMap<Arc<str>, Tally>,
    /// Findings left out because the baseline has them, or the settings suppress them.
    pub baselined: usize,
    pub suppressed: usize,
    pub catalogue: Arc<Catalogue>,
}

impl FileReport {
    pub fn new(path: String, mut report: Report, source: &Source, catalogue: Arc<Catalogue>, detail: Detail) -> Self {
        let mut totals: BTreeMap<Arc<str>, Tally> = BTreeMap::new();
        for finding in &report.findings {
            totals.entry(Arc::clone(&finding.rule)).or_default().add(finding.severity);
        }
        let (mut seen, mut excerpts) = (BTreeMap::<Arc<str>, Tally>::new(), vec![]);
        report.findings.retain(|finding| {
            let seen = seen.entry(Arc::clone(&finding.rule)).or_default();
            // Within a rule the most severe go first, so that no error is lost behind warnings.
            let rank = totals[&finding.rule].above(finding.severity) + seen.of(finding.severity);
            seen.add(finding.severity);
            if rank < detail.findings {
                excerpts.push((rank < detail.excerpts).then(|| Excerpt::of(finding, source)));
            }
            rank < detail.findings
        });
        report.findings.shrink_to_fit();
        for ((rule, severity), count) in &report.unlisted {
            totals.entry(Arc::clone(rule)).or_default().0[*severity as usize] += count;
        }
        Self {
            path,
            is_model: true,
            fail_on: Severity::Error,
            report,
            excerpts,
            totals,
            baselined: 0,
            suppressed: 0,
            catalogue,
        }
    }

    pub fn tally(&self) -> Tally {
        self.totals.values().copied().sum()
    }

    /// Each rule with more findings than are listed, and how many more.
    pub fn omitted(&self) -> impl Iterator<Item = (&str, usize)> {
        let beyond = self.totals.iter().map(|(rule, tally)| (&**rule, tally.total().saturating_sub(LISTED_PER_RULE)));
        beyond.filter(|(_, count)| *count > 0)
    }

    pub fn definition(&self, finding: &Finding) -> Option<&Definition> {
        self.catalogue.rule(&finding.rule).map(|rule| self.catalogue.definition(rule))
    }
}

/// Findings counted by severity. It displays as `1 error, 2 warnings`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally([usize; 3]);

impl Tally {
    fn add(&mut self, severity: Severity) {
        self.0[severity as usize] += 1;
    }

    pub fn of(self, severity: Severity) -> usize {
        self.0[severity as usize]
    }

    pub fn at_least(self, severity: Severity) -> usize {
        self.0[severity as usize..].iter().sum()
    }

    fn above(self, severity: Severity) -> usize {
        self.at_least(severity) - self.of(severity)
    }

    pub fn total(self) -> usize {
        self.at_least(Severity::Note)
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |sum, tally| {
            Self(std::array::from_fn(|severity| sum.0[severity] + tally.0[severity]))
        })
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let found =
            [Severity::Error, Severity::Warning, Severity::Note].into_iter().filter(|severity| self.of(*severity) > 0);
        let parts: Vec<String> = found.map(|severity| amount(self.of(severity), &severity.to_string())).collect();
        formatter.write_str(&if parts.is_empty() { "no findings".into() } else { parts.join(", ") })
    }
}
