//! One check of one document, with the settings and the core of the command line.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Arc;

use lsp_types::{Diagnostic, Uri};

use super::text::Text;
use super::watch::Watch;
use super::{diagnostics, uri};
use crate::finding::Finding;
use crate::profile::Profile;
use crate::project::{Flags, Project, is_ids, shown_path};
use crate::report::Format;

pub struct Run {
    /// The files that the result depends on.
    pub watch: Watch,
    /// The error is the reason why the model could not be checked.
    pub outcome: Result<Arc<Checked>, String>,
}

#[derive(Default)]
pub struct Checked {
    /// For fixes. An IDS has none, nor has a model that the settings exclude.
    pub profile: Option<Profile>,
    /// In the order of the file.
    pub shown: Vec<(Finding, Diagnostic)>,
    pub left_out: usize,
}

/// The settings are read anew each time, so they are never out of date.
pub fn run(uri: &Uri, text: &Text, most_shown: usize) -> Run {
    let path = uri::path(uri);
    let (mut watch, mut project) = (
        Watch::of_settings(path.as_deref()),
        Project::new(Flags { formats: vec![Format::Concise], ..Flags::default() }),
    );
    let ids_path = path.as_deref().filter(|path| is_ids(path));
    let profile = match ids_path {
        Some(path) => project.ids_profile(path),
        None => project.profile(path.as_deref()),
    };
    watch.extend(project.files_read().iter().cloned());
    let outcome = profile.map_err(|failure| failure.one_line()).and_then(|profile| {
        if path.as_deref().is_some_and(|path| project.excludes(path) == Ok(true)) {
            return Ok(Checked::default());
        }
        panic::catch_unwind(AssertUnwindSafe(|| check(uri, text, ids_path, profile, most_shown)))
            .map_err(|_| "the check failed inside ifclint; the server's log has the cause".into())
    });
    Run { watch, outcome: outcome.map(Arc::new) }
}

/// With `ids_path`, the document is an IDS.
fn check(uri: &Uri, text: &Text, ids_path: Option<&Path>, profile: Profile, most_shown: usize) -> Checked {
    let snapshot = text.snapshot();
    let report = match ids_path {
        Some(path) => profile.report_ids(&shown_path(path), snapshot.text()),
        None => profile.report(snapshot.text().as_bytes()),
    };
    let left_out = report.findings.len().saturating_sub(most_shown);
    let shown = diagnostics::foremost(report.findings, most_shown).map(|finding| {
        let diagnostic = diagnostics::of_finding(&finding, uri, &snapshot);
        (finding, diagnostic)
    });
    Checked { profile: ids_path.is_none().then_some(profile), shown: shown.collect(), left_out }
}
