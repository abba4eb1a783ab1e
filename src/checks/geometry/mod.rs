//! Geometry that the schema allows but that cannot be built.

mod boundaries;
mod curves;
mod parameter_range;
mod placement_cycle;
mod surfaces;

use crate::finding::Findings;
use crate::model::Model;
use crate::settings::Settings;

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    parameter_range::check(model, settings, findings);
    placement_cycle::check(model, findings);
}
