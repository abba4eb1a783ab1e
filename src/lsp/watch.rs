//! Notices when a model's settings change on disk. It looks for itself, since many editors do not watch files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::project::{SETTINGS_FILE, absolute};

/// The time and size of a file, if it exists.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub struct Watch(BTreeMap<PathBuf, Stamp>);

impl Watch {
    /// Of every place where a settings file for `model` is, or may appear.
    pub fn of_settings(model: Option<&Path>) -> Self {
        let model = absolute(model.unwrap_or(Path::new("-")));
        let places = model.ancestors().skip(1).map(|folder| folder.join(SETTINGS_FILE));
        let mut watch = Self::default();
        watch.extend(places.flat_map(|path| [path.with_extension("yml"), path]));
        watch
    }

    /// A file that is watched already keeps its stamp.
    pub fn extend(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            self.0.entry(path).or_insert_with_key(|path| stamp(path));
        }
    }

    pub fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, seen)| stamp(path) != *seen)
    }
}

fn stamp(path: &Path) -> Stamp {
    let found = path.metadata().ok()?;
    Some((found.modified().ok()?, found.len()))
}
