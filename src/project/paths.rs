//! Where models are, and how their paths are written.

use std::path::{Component, Path, PathBuf};
use std::{env, io};

use walkdir::{DirEntry, WalkDir};

/// Without `.` and `..`. Links are not followed, so that a model belongs to the folder in which it is seen.
pub fn absolute(path: &Path) -> PathBuf {
    let mut folded = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part != Component::ParentDir || !folded.pop() {
            folded.push(part);
        }
    }
    folded
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Relative to the working folder if it lies within, with forward slashes and no `./`.
pub fn shown_path(path: &Path) -> String {
    let within = env::current_dir().ok().and_then(|folder| path.strip_prefix(folder).ok());
    with_slashes(&within.unwrap_or(path).components().filter(|part| *part != Component::CurDir).collect::<PathBuf>())
}

/// The way from one absolute folder to an absolute path, with forward slashes.
pub(super) fn relative(path: &Path, folder: &Path) -> String {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    with_slashes(&up.chain(path.components().skip(shared)).collect::<PathBuf>())
}

pub fn is_model(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["ifc", "ifczip"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

/// The models below a folder, in the order of their names, and the folders that cannot be searched.
/// Hidden entries are passed over, and links to folders are not followed.
pub fn models_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, (PathBuf, io::Error)>> {
    let is_visible = |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    // A broken link is kept, so that it is reported. A pipe would never end.
    let is_wanted =
        |entry: &DirEntry| is_model(entry.path()) && entry.path().metadata().map_or(true, |found| found.is_file());
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible).filter_map(move |entry| match entry {
        Ok(entry) => is_wanted(&entry).then(|| Ok(entry.into_path())),
        Err(error) => {
            let path = error.path().unwrap_or(folder).to_owned();
            Some(Err((path, error.into_io_error().unwrap_or_else(|| io::Error::other("its links form a loop")))))
        }
    })
}
