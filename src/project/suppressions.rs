//! Whether a suppression is unused depends on all the models under its settings file.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::{Project, absolute, folder_of, models_in};
use crate::profile::{Checked, Profile, report_unused};
use crate::report::FileReport;

/// A model of this run. Standard input may have no path.
pub struct CheckedModel<'r> {
    pub path: Option<&'r Path>,
    pub profile: &'r Profile,
    pub checked: Checked,
}

impl Project {
    /// A report on each settings file that has unused suppressions, given every model that was checked.
    pub fn unused_suppressions(&mut self, models: &[CheckedModel]) -> Vec<FileReport> {
        let mut by_settings: BTreeMap<PathBuf, Vec<(&Profile, &Checked)>> = BTreeMap::new();
        for model in models {
            if let Some(settings) = self.settings_path(model.path) {
                by_settings.entry(settings).or_default().push((model.profile, &model.checked));
            }
        }
        let checked: HashSet<PathBuf> = models.iter().filter_map(|model| model.path).map(absolute).collect();
        let reports =
            by_settings.iter().map(|(settings, own)| report_unused(own, || self.unchecked_models(settings, &checked)));
        reports.flatten().collect()
    }

    /// The paths of the other models that have this settings file, relative to it.
    fn unchecked_models(&mut self, settings: &Path, checked: &HashSet<PathBuf>) -> Vec<String> {
        let mut unchecked = vec![];
        for found in models_in(folder_of(settings)) {
            let model = absolute(&found.unwrap_or_else(|(folder, _)| folder));
            let is_own = self.settings_path(Some(&model)).as_deref() == Some(settings);
            if is_own && !checked.contains(&model) && self.excludes(&model) == Ok(false) {
                unchecked.push(super::paths::relative(&model, folder_of(settings)));
            }
        }
        unchecked
    }
}
