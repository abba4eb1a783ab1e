//! Loads rule packs and mvdXML files into a catalogue.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::{fault_in, read_text};
use crate::failure::Failure;
use crate::rules::Catalogue;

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
    if !sources.views.is_empty() || sources.exchange.is_some() {
        return Err(Failure::new("this build cannot run mvdXML"));
    }
    Ok(catalogue)
}
