//! What templates cannot say of the buildingSMART Validation Service's agreements, and of georeferencing.
//!
//! The rules, and the templates for the rest, are in `rules/representation.yaml`, `georef.yaml` and `model.yaml`.

mod curves;
mod georef;
mod group_cycle;
mod project;
mod units;

use crate::finding::Findings;
use crate::model::{Model, Standing};
use crate::settings::Settings;

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    if model.standing() == Standing::Foreign {
        return;
    }
    project::check(model, findings);
    units::check(model, settings, findings);
    group_cycle::check(model, settings, findings);
    georef::check(model, settings, findings);
    curves::check(model, settings, findings);
}

/// Whether `found` differs from `exact` by no more than a share of it.
fn is_close(found: f64, exact: f64, share: f64) -> bool {
    (found - exact).abs() <= share * exact.abs()
}

/// A factor to twelve significant digits, which hides the rounding of its arithmetic.
fn factor_text(factor: f64) -> String {
    match format!("{factor:.11e}").parse().unwrap_or(factor) {
        rounded if rounded == 0.0 || (1e-9..1e15).contains(&rounded.abs()) => rounded.to_string(),
        rounded => format!("{rounded:e}"),
    }
}
