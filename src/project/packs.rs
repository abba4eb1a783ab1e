//! Loads rule packs and mvdXML files into a catalogue.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::{fault_in, read_text, shown_path};
use crate::failure::Failure;
use crate::rules::Catalogue;
use crate::template::mvd::{ViewFile, Views};
use crate::words::{either, nearest};

/// What is added to the built-in rules.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Sources {
    pub packs: Vec<PathBuf>,
    pub views: Vec<PathBuf>,
    pub exchange: Option<String>,
}

#[derive(Default)]
pub(super) struct Catalogues(HashMap<Sources, Arc<Catalogue>>);

impl Catalogues {
    pub fn get(&mut self, sources: Sources) -> Result<Arc<Catalogue>, Failure> {
        if sources == Sources::default() {
            return Ok(Catalogue::built_in());
        }
        if let Some(known) = self.0.get(&sources) {
            return Ok(Arc::clone(known));
        }
        let catalogue = Arc::new(load(&sources)?);
        self.0.insert(sources, Arc::clone(&catalogue));
        Ok(catalogue)
    }
}

fn load(sources: &Sources) -> Result<Catalogue, Failure> {
    let mut catalogue = Catalogue::clone(&Catalogue::built_in());
    for path in &sources.packs {
        let text = read_text(path)?;
        catalogue.add_user_pack(&text).map_err(|error| fault_in(path, &text, error.offset, &error.message))?;
    }
    for path in &sources.views {
        let text = read_text(path)?;
        let file = ViewFile::new(shown_path(path), &text, sources.exchange.as_deref())
            .map_err(|fault| fault_in(path, &text, Some(fault.offset), &fault.message).help(fault.help))?;
        catalogue.views.push(Arc::new(file));
    }
    match &sources.exchange {
        Some(name) if !catalogue.views.iter().any(|file| file.has_chosen_exchange()) => {
            Err(unknown_exchange(name, &catalogue.views))
        }
        _ => Ok(catalogue),
    }
}

fn unknown_exchange(name: &str, files: &Views) -> Failure {
    let known: Vec<&str> = files.iter().flat_map(|file| &file.exchanges).map(String::as_str).collect();
    let is_begun = |known: &&str| known.to_lowercase().starts_with(&name.to_lowercase());
    let help = match nearest(name, known.iter().copied()).or_else(|| known.iter().copied().find(is_begun)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if files.is_empty() => "name the mvdXML file that has it with --mvd".into(),
        None if known.is_empty() => "the mvdXML has no exchange requirements, so leave the exchange out".into(),
        None => format!("choose {}", either(known.iter().map(|name| format!("`{name}`")))),
    };
    Failure::new(format!("there is no exchange requirement `{name}`")).help(help)
}
