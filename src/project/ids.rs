//! The settings that hold for an IDS file itself.

use std::path::{Path, PathBuf};

use super::{Project, shown_path};
use crate::failure::Failure;
use crate::profile::{Profile, RequirementKind, Requirements};

pub fn is_ids(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ids"))
}

/// An IDS file that models are checked against, with the first of those models.
pub(super) struct IdsInUse {
    pub path: PathBuf,
    pub model: Option<PathBuf>,
    pub requirements: Requirements,
}

impl Project {
    /// How an IDS is to be checked by itself. Only rule packs are loaded, since the settings may name their rules.
    pub fn ids_profile(&mut self, path: &Path) -> Result<Profile, Failure> {
        let file = self.settings_file(Some(path))?;
        let mut sources = self.sources(&file, None);
        sources.files.retain(|(kind, _)| *kind == RequirementKind::RulePack);
        sources.exchange = None;
        let requirements = self.requirements(sources)?;
        self.profile_with(requirements, Some(path), Some(path))
    }

    /// The name of each IDS file that a model's profile has loaded, with a profile that has that model's settings and
    /// the file's own entries in the baseline.
    pub fn ids_in_use(&mut self) -> Result<Vec<(String, Profile)>, Failure> {
        let in_use = std::mem::take(&mut self.ids_in_use);
        let profile = |IdsInUse { path, model, requirements }| {
            Ok((shown_path(&path), self.profile_with(requirements, model.as_deref(), Some(&path))?))
        };
        in_use.into_iter().map(profile).collect()
    }
}
