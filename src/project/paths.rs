//! How paths are written.

use std::env;
use std::path::{Component, Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};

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

/// A path that a user wrote, perhaps on Windows. A backslash separates folders, unless a file has it in its name.
pub fn portable(written: &Path) -> PathBuf {
    match written.to_str() {
        Some(text) if cfg!(not(windows)) && text.contains('\\') && !written.exists() => text.replace('\\', "/").into(),
        _ => written.into(),
    }
}

/// Reads the value of a flag as a [`portable`] path.
pub fn path_parser() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|written| portable(&written))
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
pub fn relative(path: &Path, folder: &Path) -> String {
    let form = |part: &Component| crate::profile::comparable(&part.as_os_str().to_string_lossy());
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| form(a) == form(b)).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    with_slashes(&up.chain(path.components().skip(shared)).collect::<PathBuf>())
}
