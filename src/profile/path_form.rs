//! When two spellings of a path mean one file.

use unicode_normalization::UnicodeNormalization;

/// The same for all spellings. An accented letter may be one character or two, and Windows does not tell case apart.
pub(crate) fn comparable(path: &str) -> String {
    let composed: String = if path.is_ascii() { path.into() } else { path.nfc().collect() };
    if cfg!(windows) { composed.to_lowercase() } else { composed }
}
