//! One check of one document, with the settings and the core of the command line.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use lsp_types::{Diagnostic, Uri};

use super::text::Text;
use super::watch::Watch;
use super::{diagnostics, uri};
use crate::finding::Finding;
use crate::profile::Profile;
use crate::project::{Flags, Project};
use crate::report::Format;

pub struct Run {
    /// The files that the result depends on.
    pub watch: Watch,
    /// The error is the reason why the model could not be checked.
    pub outcome: Result<Arc<Checked>, String>,
}

#[derive(Default)]
pub struct Checked {
    /// A model that the settings exclude has none.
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
    let profile = project.profile(path.as_deref());
    watch.extend(project.files_read().iter().cloned());
    let outcome = profile.map_err(|failure| failure.one_line()).and_then(|profile| {
        if path.is_some_and(|path| project.excludes(&path) == Ok(true)) {
            return Ok(Checked::default());
        }
        panic::catch_unwind(AssertUnwindSafe(|| check(uri, text, profile, most_shown)))
            .map_err(|_| "the check failed inside ifclint; the server's log has the cause".into())
    });
    Run { watch, outcome: outcome.map(Arc::new) }
}

fn check(uri: &Uri, text: &Text, profile: Profile, most_shown: usize) -> Checked {
    let snapshot = text.snapshot();
    let report = profile.report(snapshot.text().as_bytes());
    let left_out = report.findings.len().saturating_sub(most_shown);
    let shown = diagnostics::foremost(report.findings, most_shown).map(|finding| {
        let diagnostic = diagnostics::of_finding(&finding, uri, &snapshot);
        (finding, diagnostic)
    });
    Checked { profile: Some(profile), shown: shown.collect(), left_out }
}
