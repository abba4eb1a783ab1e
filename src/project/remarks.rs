//! Whether a suppression or a pattern is of any use depends on all the models under its settings file.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::{Project, Seen, absolute, folder_of, search};
use crate::profile::{Checked, OtherModels, Profile, report_on_settings};
use crate::report::FileReport;

/// A model of this run. Standard input may have no path.
pub struct CheckedModel<'r> {
    pub path: Option<&'r Path>,
    pub profile: &'r Profile,
    pub checked: Checked,
}

impl Project {
    /// A report on each settings file that has findings, given every model that was checked.
    pub fn reports_on_settings(&mut self, models: &[CheckedModel]) -> Vec<FileReport> {
        let mut by_settings: BTreeMap<PathBuf, Vec<(&Profile, &Checked)>> = BTreeMap::new();
        for model in models {
            if let Some(settings) = self.settings_path(model.path) {
                by_settings.entry(settings).or_default().push((model.profile, &model.checked));
            }
        }
        let checked: HashSet<PathBuf> = models.iter().filter_map(|model| model.path).map(absolute).collect();
        let reports =
            by_settings.iter().map(|(settings, own)| report_on_settings(own, || self.other_models(settings, &checked)));
        reports.flatten().collect()
    }

    /// The other models that have this settings file.
    fn other_models(&mut self, settings: &Path, checked: &HashSet<PathBuf>) -> OtherModels {
        let mut others = OtherModels::default();
        for seen in search(folder_of(settings)) {
            let (Seen::Model(path) | Seen::Unsearchable(path, _)) = seen else { continue };
            let model = absolute(&path);
            if self.settings_path(Some(&model)).as_deref() == Some(settings) && !checked.contains(&model) {
                let list = if self.excludes(&model) == Ok(false) { &mut others.included } else { &mut others.excluded };
                list.push(super::paths::relative(&model, folder_of(settings)));
            }
        }
        others
    }
}
