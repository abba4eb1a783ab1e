//! Reads a rule pack: a versioned YAML file of rules and templates.

use serde::Deserialize;

use super::{Catalogue, Definition};
use crate::template::from_yaml;
use crate::yaml::{self, Step};

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pack {
    version: u32,
    /// For people. It heads the pack's page in the manual.
    #[serde(rename = "title")]
    _title: Option<String>,
    #[serde(default)]
    rules: Vec<Definition>,
    #[serde(default)]
    templates: Vec<yaml::Value>,
}

impl Catalogue {
    pub fn add_user_pack(&mut self, text: &str) -> Result<(), yaml::Error> {
        self.add_pack(text)
    }

    pub(super) fn add_pack(&mut self, text: &str) -> Result<(), yaml::Error> {
        let fault = |message, path: &[Step]| yaml::Error { message, offset: yaml::locate(text, path) };
        let pack: Pack = yaml::parse(text)?;
        if pack.version != VERSION {
            let message =
                format!("this is a version {} rule pack, and only version {VERSION} can be read", pack.version);
            return Err(fault(message, &[Step::Value("version".into())]));
        }
        for (index, definition) in pack.rules.into_iter().enumerate() {
            if self.rule(&definition.name).is_some() {
                let path = [Step::Value("rules".into()), Step::Index(index), Step::Value("name".into())];
                return Err(fault(format!("there is already a rule `{}`", definition.name), &path));
            }
            self.definitions.push(definition);
        }
        let rules: Vec<&str> = self.definitions.iter().map(|definition| &*definition.name).collect();
        from_yaml::add(&mut self.templates, &pack.templates, &rules).map_err(|error| fault(error.message, &error.path))
    }
}
