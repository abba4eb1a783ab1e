//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};

use super::Run;
use crate::rules::Severity;
use crate::words::{grouped, printable};

pub(super) fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    for path in &run.unreadable {
        writeln!(out, "::error file={},title=ifclint::the file could not be read", property(path))?;
    }
    // A step shows only ten annotations of each kind.
    for (file, finding) in run.most_severe_first() {
        let command = if finding.severity == Severity::Note { "notice".into() } else { finding.severity.to_string() };
        let place = finding.location;
        // GitHub refuses columns on an annotation of several lines.
        let columns = if place.line == place.end_line {
            format!(",col={},endColumn={}", place.column, place.end_column)
        } else {
            String::new()
        };
        let (path, title) = (property(&file.path), property(&format!("ifclint {}", finding.rule)));
        let lines: Vec<String> = finding.paragraph().iter().map(|line| data(line)).collect();
        writeln!(
            out,
            "::{command} file={path},line={},endLine={}{columns},title={title}::{}",
            place.line,
            place.end_line,
            lines.join("%0A")
        )?;
    }
    for file in &run.files {
        for (rule, count) in file.omitted() {
            writeln!(
                out,
                "::notice file={}::{} more of {} are not listed",
                property(&file.path),
                grouped(count),
                data(rule)
            )?;
        }
    }
    writeln!(out, "{}", super::text::verdict(run))?;
    super::service::write(run, out)
}

fn data(text: &str) -> String {
    printable(&percent_encoded(text)).into_owned()
}

fn property(text: &str) -> String {
    printable(&percent_encoded(text).replace(':', "%3A").replace(',', "%2C")).into_owned()
}

fn percent_encoded(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}
