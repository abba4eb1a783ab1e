//! Patterns of paths, as in `.gitignore`: one without a slash matches at any depth, and a folder stands for all in it.

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

use super::config::List;

#[derive(Debug, Default, Deserialize)]
#[serde(try_from = "List<String>")]
pub(crate) struct Patterns(Option<Gitignore>);

impl Patterns {
    /// `path` is relative to the settings file, with forward slashes.
    pub fn matches(&self, path: Option<&str>) -> bool {
        let Some((patterns, path)) = self.0.as_ref().zip(path) else { return false };
        patterns.matched_path_or_any_parents(path.trim_start_matches('/'), false).is_ignore()
    }
}

impl TryFrom<List<String>> for Patterns {
    type Error = String;

    fn try_from(patterns: List<String>) -> Result<Self, String> {
        let mut builder = GitignoreBuilder::new("");
        builder.allow_unclosed_class(false);
        for written in patterns.0 {
            if written.starts_with('!') {
                return Err(format!("`{written}`: a pattern cannot be negated"));
            }
            let pattern = written.replace('\\', "/");
            let pattern = pattern.trim_end_matches('/');
            // With an anchor in front, a `#` starts no comment.
            let anchor = if pattern.contains('/') { "/" } else { "**/" };
            let line = format!("{anchor}{}", pattern.trim_start_matches("./").trim_start_matches('/'));
            builder.add_line(None, &line).map_err(|error| match error {
                ignore::Error::Glob { err, .. } => format!("`{written}` is no valid pattern: {err}"),
                other => other.to_string(),
            })?;
        }
        builder.build().map(|built| Self(Some(built))).map_err(|error| error.to_string())
    }
}
