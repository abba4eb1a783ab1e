//! A validator and linter for IFC building and infrastructure models.
//!
//! ```
//! let report = ifclint::check(b"not a model", &ifclint::Settings::default());
//! assert_eq!(&*report.findings[0].rule, "step/not-ifc");
//! ```
#![allow(dead_code, unused_imports)]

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
