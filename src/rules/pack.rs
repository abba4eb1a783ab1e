//! Reads a rule pack: a versioned YAML file of rules and templates.

use serde::Deserialize;

use super::{Catalogue, Definition};
use crate::template::from_yaml::{self, Added, Error};
use crate::template::placeholders;
use crate::words::and_suggestion;
use crate::yaml::{self, Step};

const VERSION: u64 = 1;
/// How many rules a catalogue takes, and how many templates. Both are looked up by name, one after another.
const CAPACITY: usize = 4096;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pack {
    /// It is read on its own and first, since a later format may have keys that this one refuses.
    #[serde(rename = "version")]
    _version: u64,
    /// For people. It heads the pack's page in the manual.
    #[serde(rename = "title")]
    _title: Option<String>,
    #[serde(default)]
    rules: Vec<Definition>,
    #[serde(default)]
    templates: Vec<yaml::Value>,
}

impl Catalogue {
    /// Adds a pack, unless some part of it would do nothing. After an error the catalogue is not to be used.
    pub fn add_user_pack(&mut self, text: &str) -> Result<(), yaml::Error> {
        yaml::check_cost(text)?;
        check_version(&yaml::parse(text)?).map_err(|error| located(text, error))?;
        let (pack, first) = (yaml::parse(text)?, self.definitions.len());
        let audited = self.add(pack).and_then(|added| {
            added.check_against_schemas(&self.templates)?;
            added.check_structure(&self.templates)?;
            self.check_user_rules(first)
        });
        audited.map_err(|error| located(text, error))
    }

    pub(super) fn add_built_in_pack(&mut self, json: &str) -> Result<(), String> {
        let pack = serde_json::from_str(json).map_err(|error| error.to_string())?;
        self.add(pack).map(drop).map_err(|error| format!("{} at {:?}", error.message, error.path))
    }

    fn add(&mut self, pack: Pack) -> Result<Added, Error> {
        if pack.rules.is_empty() && pack.templates.is_empty() {
            return Err(fault("version", "this pack has no `rules` and no `templates`"));
        }
        let totals = [
            ("rules", self.definitions.len() + pack.rules.len()),
            ("templates", self.templates.iter().count() + pack.templates.len()),
        ];
        if let Some((key, total)) = totals.into_iter().find(|(_, total)| *total > CAPACITY) {
            return Err(fault(key, format!("this makes {total} {key} in all, and at most {CAPACITY} can be loaded")));
        }
        for (index, definition) in pack.rules.into_iter().enumerate() {
            if let Some((key, message)) = definition.flaw() {
                return Err(rule_fault(index, key, message));
            }
            if self.rule(&definition.name).is_some() {
                return Err(rule_fault(index, "name", format!("there is already a rule `{}`", definition.name)));
            }
            self.definitions.push(definition);
        }
        let rules: Vec<&str> = self.definitions.iter().map(|definition| &*definition.name).collect();
        from_yaml::add(&mut self.templates, &pack.templates, &rules)
    }

    /// A user's rule has no code behind it, so it does only what templates make it do.
    fn check_user_rules(&self, first: usize) -> Result<(), Error> {
        for (index, definition) in self.definitions.iter().skip(first).enumerate() {
            let name = &definition.name;
            if !self.templates.iter().any(|template| template.rules.contains(name)) {
                let message =
                    format!("no template reports `{name}`, so it would never fire; add `rule: {name}` to one");
                return Err(rule_fault(index, "name", message));
            }
            if !definition.thresholds.is_empty() {
                let message = "a template cannot read thresholds; write the number into it, as in `at_most: 0.02`";
                return Err(rule_fault(index, "thresholds", message));
            }
            if let Some(placeholder) = definition.help.as_deref().and_then(|help| placeholders(help).next()) {
                let message = format!("`{{{placeholder}}}` is not filled in here; move this `help` to the template");
                return Err(rule_fault(index, "help", message));
            }
            if !definition.other_codes.is_empty() {
                return Err(rule_fault(index, "other_codes", "a template reports one code; write it as `code`"));
            }
            if let Some(message) = self.yielding_flaw(definition) {
                return Err(rule_fault(index, "yields_to", message));
            }
        }
        Ok(())
    }

    fn yielding_flaw(&self, definition: &Definition) -> Option<String> {
        let mut stronger: Vec<&str> = definition.stronger_rules().collect();
        if let Some(unknown) = stronger.iter().find(|name| self.rule(name).is_none()) {
            let known = self.definitions.iter().map(|known| &*known.name);
            return Some(format!("there is no rule `{unknown}`{}", and_suggestion(unknown, known)));
        }
        let mut seen = foldhash::HashSet::default();
        while let Some(name) = stronger.pop() {
            if *name == *definition.name {
                return Some(format!(
                    "`{name}` yields to itself, directly or through others, and so would be silenced"
                ));
            }
            if let Some(rule) = seen.insert(name).then(|| self.rule(name)).flatten() {
                stronger.extend(self.definition(rule).stronger_rules());
            }
        }
        None
    }
}

fn check_version(pack: &yaml::Value) -> Result<(), Error> {
    let Some(version) = pack.get("version") else {
        let message = format!("a rule pack starts with `version: {VERSION}`, followed by `rules` and `templates`");
        return Err(Error { message, path: vec![] });
    };
    let message = match version.as_u64() {
        Some(VERSION) => return Ok(()),
        Some(later) if later > VERSION => {
            format!("this is a version {later} rule pack, and this ifclint reads version {VERSION}; update ifclint")
        }
        _ => format!("the version is that of the pack's format; write `version: {VERSION}`"),
    };
    Err(fault("version", message))
}

fn fault(key: &str, message: impl Into<String>) -> Error {
    Error { message: message.into(), path: vec![Step::Value(key.into())] }
}

fn rule_fault(index: usize, key: &str, message: impl Into<String>) -> Error {
    let mut error = fault("rules", message);
    error.path.extend([Step::Index(index), Step::Value(key.into())]);
    error
}

fn located(text: &str, error: Error) -> yaml::Error {
    yaml::Error { offset: yaml::locate(text, &error.path), message: error.message }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::BUILT_IN;

    #[test]
    fn the_built_in_packs_pass_the_audit() {
        let mut catalogue = Catalogue::default();
        for (file, text) in BUILT_IN {
            check_version(&yaml::parse(text).unwrap()).unwrap();
            let added = catalogue.add(yaml::parse(text).unwrap()).unwrap();
            added.check_structure(&catalogue.templates).expect(file);
            // The survey pack also looks for SURVEY on an annotation's type, where no release has a place for it.
            if *file != "survey.yaml" {
                added.check_against_schemas(&catalogue.templates).expect(file);
            }
        }
        for definition in &catalogue.definitions {
            assert_eq!(catalogue.yielding_flaw(definition), None);
        }
    }
}
