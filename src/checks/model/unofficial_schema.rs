//! The header names an official release.

use crate::finding::Findings;
use crate::model::{Model, Standing};
use crate::rules::Rule;

pub fn check(model: &Model, findings: &mut Findings) {
    if model.standing() == Standing::Unofficial {
        let (name, nearest) = (model.named_schema(), model.release().name());
        let message =
            format!("{name} is no official release: schema checks were skipped, and the others ran as for {nearest}");
        findings.add(Rule::MODEL_UNOFFICIAL_SCHEMA, model.header_place(), message);
    }
}
