//! A validator and linter for IFC building and infrastructure models.
//!
//! ```
//! let report = ifclint::check(b"not a model", &ifclint::Settings::default());
//! assert_eq!(&*report.findings[0].rule, "step/not-ifc");
//! ```

// In the order in which data flows. Each module imports only those above it.
mod words;
mod yaml;

mod step;

mod schema;

mod model;

mod geometry;

mod template;

mod rules;
mod settings;

mod finding;

mod checks;

mod fix;
mod report;

mod failure;
mod project;

mod lsp;

mod cli;

pub use cli::run;
pub use finding::{ConceptSummary, Finding, Fingerprint, Location, Product, Related, Report, SurveySummary};
pub use rules::{Severity, UnknownRule};
pub use settings::Settings;

/// Checks one model, given as the bytes of an `.ifc` or `.ifczip` file.
///
/// It touches no file and cannot fail: whatever is wrong with the bytes is a finding.
pub fn check(bytes: &[u8], settings: &Settings) -> Report {
    checks::run(&step::Source::open(bytes), settings)
}

/// Takes bytes all the way to a report in every format. It exists only in a build for fuzzing.
#[cfg(fuzzing)]
pub fn check_and_render(bytes: &[u8]) {
    use clap::ValueEnum;
    use report::{FileReport, Format, Run};

    let (source, mut settings) = (step::Source::open(bytes), Settings::default());
    settings.keeps_terrain = true;
    let (found, formats) = (checks::run(&source, &settings), Format::value_variants());
    let file = FileReport::new("fuzz.ifc".into(), found, &source, settings.catalogue, Format::detail(formats));
    // One format a run, since writing them all would take most of the time.
    let format = formats[bytes.len() % formats.len()];
    format.write(&Run::new(vec![file], vec![]), &mut std::io::sink(), false).expect("a sink takes any report");
}
