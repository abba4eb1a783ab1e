use crate::finding::Findings;
use crate::model::Model;
use crate::settings::Settings;

pub fn check(_: &Model, _: &Settings, _: &mut Findings) {}
