use crate::finding::{ConceptSummary, Findings};
use crate::model::Model;
use crate::settings::Settings;

pub fn check(_: &Model, _: &Settings, _: &mut Findings) -> Option<ConceptSummary> {
    None
}
