//! How one model is checked, from what its users have stored: settings, requirement files and a baseline.
//!
//! All comes in as text. The command line and the editor server both check through here, so they agree.

mod baseline;
mod config;
mod document;
mod patterns;
mod requirements;
mod rule_list;
mod section;
mod suppression;

use std::sync::Arc;

pub use baseline::Baseline;
pub use config::Config;
pub use document::Document;
pub use requirements::{RequirementKind, Requirements};
pub use rule_list::RuleInfo;
pub(crate) use suppression::report_unused;

use crate::checks;
use crate::failure::Failure;
use crate::finding::Report;
use crate::fix::{self, Fixed};
use crate::report::{Detail, FileReport, Format};
use crate::rules::Severity;
use crate::settings::Settings;
use crate::step::Source;

/// What a [`Profile`] is made from. Start from the default, which is every built-in rule as it is documented.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The settings file.
    pub config: Arc<Config>,
    /// The rules, with any rule packs and client's requirements.
    pub requirements: Requirements,
    /// Findings to leave out.
    pub baseline: Option<Arc<Baseline>>,
    /// The model's path from the settings file, with forward slashes. It decides which overrides hold.
    pub path: Option<String>,
    /// The model's path from the baseline, if that is in another folder than the settings file.
    pub baseline_path: Option<String>,
    /// Rules, families or codes to run in place of those that the settings select.
    pub select: Vec<String>,
    /// Rules, families or codes not to run.
    pub ignore: Vec<String>,
    /// The least severity that fails a run, in place of that in the settings.
    pub fail_on: Option<Severity>,
    /// The formats that will be written, so that no more is kept than they show. Without any, all can be.
    pub formats: Vec<Format>,
    /// Sets the findings aside for [`Baseline::record`], and reports them as baselined.
    pub records_baseline: bool,
}

/// How one model is checked: the settings file, its overrides and the other options, in that order.
pub struct Profile {
    pub(crate) settings: Settings,
    fail_on: Severity,
    config: Arc<Config>,
    suppressions: Vec<suppression::Active>,
    baseline: Option<Arc<Baseline>>,
    baseline_key: String,
    records_baseline: bool,
    detail: Detail,
}

/// One model, checked.
pub struct Checked {
    /// What a [`Run`](crate::Run) writes.
    pub file: FileReport,
    pub(crate) silenced: Silenced,
    baseline_entries: Vec<baseline::Entry>,
}

/// What was taken out of a report.
#[derive(Debug, Default)]
pub(crate) struct Silenced {
    pub suppressed: usize,
    pub baselined: usize,
    /// Entries of the baseline that matched no finding.
    pub fixed: usize,
    uses: Vec<suppression::Use>,
}

impl Profile {
    /// Fails if the settings or the options name what does not exist.
    pub fn new(options: Options) -> Result<Self, Failure> {
        let mut settings = Settings::new(options.requirements.0);
        let fail_on = section::apply(&options.config, options.path.as_deref(), &mut settings)?;
        if !options.select.is_empty() {
            settings.select(&options.select)?;
        }
        settings.ignore(&options.ignore)?;
        let formats = if options.formats.is_empty() { Format::ALL } else { &options.formats };
        settings.keeps_terrain = formats.iter().any(|format| format.needs_terrain());
        Ok(Self {
            suppressions: suppression::active(&options.config, &settings.catalogue, options.path.as_deref())?,
            settings,
            fail_on: options.fail_on.or(fail_on).unwrap_or(Severity::Error),
            config: options.config,
            baseline: options.baseline,
            // Standard input has no path.
            baseline_key: options.baseline_path.or(options.path).unwrap_or_else(|| "-".into()),
            records_baseline: options.records_baseline,
            detail: Format::detail(formats),
        })
    }

    /// Checks the bytes of an `.ifc` or `.ifczip` file, for a report that calls it `name`.
    pub fn check(&self, name: &str, bytes: &[u8]) -> Checked {
        self.check_source(name, &Source::open(bytes))
    }

    pub(crate) fn check_source(&self, name: &str, source: &Source) -> Checked {
        let mut settings = self.settings.clone();
        // Whether a finding is silenced is known only once it has been worked out in full.
        if self.suppressions.is_empty() && self.baseline.is_none() && !self.records_baseline {
            settings.findings_per_topic = self.detail.findings;
        }
        let mut report = checks::run(source, &settings);
        let silenced = self.silence(&mut report);
        let recorded = if self.records_baseline { std::mem::take(&mut report.findings) } else { vec![] };
        let (baselined, suppressed) = (silenced.baselined + recorded.len(), silenced.suppressed);
        let file = FileReport { baselined, suppressed, ..self.listed(name.into(), report, source) };
        Checked { file, silenced, baseline_entries: recorded.iter().map(Into::into).collect() }
    }

    /// Every finding that is neither suppressed nor in the baseline, however many there are.
    pub fn report(&self, bytes: &[u8]) -> Report {
        let mut report = checks::run(&Source::open(bytes), &self.settings);
        self.silence(&mut report);
        report
    }

    /// Makes the safe fixes for the findings of [`Self::report`]. An archive and UTF-16 are left as they are.
    pub fn fix(&self, bytes: &[u8]) -> Fixed {
        fix::fix_all(bytes, &self.settings, &|report| _ = self.silence(report))
    }

    fn listed(&self, name: String, report: Report, source: &Source) -> FileReport {
        let listed = FileReport::new(name, report, source, &self.settings, self.detail);
        FileReport { fail_on: self.fail_on, ..listed }
    }

    /// Takes the suppressed findings out of a report, and then those in the baseline.
    fn silence(&self, report: &mut Report) -> Silenced {
        let before = report.findings.len();
        let uses = suppression::apply(&self.suppressions, &self.settings, &mut report.findings);
        let unsuppressed = report.findings.len();
        let fixed = self.baseline.as_ref().map_or(0, |baseline| baseline.apply(self, &mut report.findings));
        Silenced { suppressed: before - unsuppressed, baselined: unsuppressed - report.findings.len(), fixed, uses }
    }
}
