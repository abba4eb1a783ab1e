//! How a model is set on the map.

mod different_operations;
mod double_offset;
mod implausible_offset;
mod sample;
mod scale;

use super::Checked;
use crate::finding::Findings;
use crate::model::Model;
use crate::rules::Rule;
use crate::settings::Settings;

pub fn check(model: &Model, settings: &Settings) -> Checked {
    let mut findings = Findings::default();
    if settings.is_on(Rule::GEOREF_DIFFERENT_OPERATIONS) {
        different_operations::check(model, &mut findings);
    }
    if settings.is_any_on(&[Rule::GEOREF_SCALE, Rule::GEOREF_INVERTED_SCALE, Rule::GEOREF_UNCHECKED]) {
        scale::check(model, settings, &mut findings);
    }
    if settings.is_on(Rule::GEOREF_IMPLAUSIBLE_OFFSET) {
        implausible_offset::check(model, settings, &mut findings);
    }
    if settings.is_on(Rule::GEOREF_DOUBLE_OFFSET) {
        double_offset::check(model, settings, &mut findings);
    }
    findings.into()
}
