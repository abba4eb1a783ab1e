//! One line per finding: `path:line:column: severity[rule]: message`.

use std::io::{self, Write};

use super::Run;
use crate::words::{grouped, printable};

pub(super) fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    for path in &run.unreadable {
        writeln!(out, "{}: error: the file could not be read", printable(path))?;
    }
    for file in &run.files {
        for finding in &file.report.findings {
            let (line, column) = (finding.location.line, finding.location.column);
            let entry = format!(
                "{}:{line}:{column}: {}[{}]: {}",
                file.path,
                finding.severity,
                finding.rule,
                finding.full_message()
            );
            writeln!(out, "{}", printable(&entry))?;
        }
        for (rule, count) in file.omitted() {
            writeln!(out, "{}: {} more of {rule} are not listed", printable(&file.path), grouped(count))?;
        }
    }
    writeln!(out, "{}", super::text::verdict(run))?;
    super::service::write(run, out)
}
