//! Loads the files that add requirements to the built-in rules.

use std::sync::Arc;

use super::Document;
use crate::failure::Failure;
use crate::mvd::{ViewFile, Views};
use crate::rules::Catalogue;
use crate::words::{did_you_mean, either, nearest};

/// A kind of file that states requirements.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RequirementKind {
    /// House rules in YAML.
    RulePack,
    /// A client's model view in mvdXML.
    Mvd,
}

/// The built-in rules, and what files add to them. It is cheap to clone, so load it once for all models.
#[derive(Debug, Clone)]
pub struct Requirements(pub(super) Arc<Catalogue>);

impl Default for Requirements {
    fn default() -> Self {
        Self(Catalogue::built_in())
    }
}

impl Requirements {
    /// `exchange` names the exchange requirement of the mvdXML files to enforce. Without it, the strictest is.
    pub fn load(files: &[(RequirementKind, Document)], exchange: Option<&str>) -> Result<Self, Failure> {
        if files.is_empty() && exchange.is_none() {
            return Ok(Self::default());
        }
        let mut catalogue = Catalogue::clone(&Catalogue::built_in());
        for (kind, document) in files {
            match kind {
                RequirementKind::RulePack => {
                    catalogue
                        .add_user_pack(&document.text)
                        .map_err(|error| document.failure(error.offset, &error.message))?;
                }
                RequirementKind::Mvd => {
                    let file = ViewFile::new(document.name.clone(), &document.text, exchange)
                        .map_err(|fault| document.failure(Some(fault.offset), &fault.message).help(fault.help))?;
                    catalogue.views.push(Arc::new(file));
                }
            }
        }
        if let Some(name) = exchange
            && !catalogue.views.iter().any(|file| file.has_chosen_exchange())
        {
            return Err(unknown_exchange(name, &catalogue.views));
        }
        Ok(Self(Arc::new(catalogue)))
    }
}

fn unknown_exchange(name: &str, files: &Views) -> Failure {
    let known: Vec<&str> = files.iter().flat_map(|file| &file.exchanges).map(String::as_str).collect();
    let is_begun = |known: &&str| known.to_lowercase().starts_with(&name.to_lowercase());
    let help = match nearest(name, known.iter().copied()).or_else(|| known.iter().copied().find(is_begun)) {
        Some(meant) => did_you_mean(format!("`{meant}`")),
        None if files.is_empty() => "name the mvdXML file that has it with --mvd".into(),
        None if known.is_empty() => "the mvdXML has no exchange requirements, so leave the exchange out".into(),
        None => format!("choose {}", either(known.iter().map(|name| format!("`{name}`")))),
    };
    Failure::new(format!("there is no exchange requirement `{name}`")).help(help)
}
