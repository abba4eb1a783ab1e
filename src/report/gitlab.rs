//! GitLab's Code Quality report.

use std::io::{self, Write};

use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

use super::Run;
use crate::rules::Severity;
use crate::words::grouped;

pub(super) fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    // GitLab merges the reports of several jobs, so the path is part of the fingerprint.
    let issue = |path: &str, rule: &str, severity, description: String, fingerprint: u64, [begin, end]: [u32; 2]| {
        json!({
            "description": description,
            "check_name": rule,
            "fingerprint": format!("{:016x}{fingerprint:016x}", xxh3_64(path.as_bytes())),
            "severity": severity,
            "location": { "path": path, "lines": { "begin": begin, "end": end } },
        })
    };
    let listed = run.most_severe_first().map(|(file, finding)| {
        let severity = match finding.severity {
            Severity::Error => "major",
            Severity::Warning => "minor",
            Severity::Note => "info",
        };
        let lines = [finding.location.line, finding.location.end_line];
        issue(&file.path, &finding.rule, severity, finding.paragraph().join("; "), finding.fingerprint.0, lines)
    });
    let omitted = run.files.iter().flat_map(|file| {
        file.omitted().map(|(rule, count)| {
            issue(
                &file.path,
                rule,
                "info",
                format!("{} more of {rule} are not listed", grouped(count)),
                xxh3_64(rule.as_bytes()),
                [1, 1],
            )
        })
    });
    let unreadable = run
        .unreadable
        .iter()
        .map(|path| issue(path, "ifclint", "blocker", "the file could not be read".into(), 0, [1, 1]));
    super::write_json(&unreadable.chain(listed).chain(omitted).collect::<Vec<Value>>(), out)
}
