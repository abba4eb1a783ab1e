//! JUnit XML: a suite for each file, and in it a case for each rule that fired. A case fails as the run would.

use std::io::{self, Write};

use super::xml::escape;
use super::{FileReport, Run};
use crate::words::grouped;

pub(super) fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    let sum = |count: fn(&FileReport) -> usize| run.files.iter().map(count).sum::<usize>();
    let errors = run.unreadable.len();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="ifclint" tests="{}" failures="{}" errors="{errors}">"#,
        sum(cases) + errors,
        sum(failures)
    )?;
    for file in &run.files {
        write_suite(file, out)?;
    }
    for path in run.unreadable.iter().map(|path| escape(path)) {
        writeln!(out, r#"  <testsuite name="{path}" tests="1" failures="0" errors="1">"#)?;
        writeln!(
            out,
            r#"    <testcase classname="{path}" name="ifclint"><error message="it could not be read"/></testcase>"#
        )?;
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

/// A clean file has one case, so that it shows as checked.
fn cases(file: &FileReport) -> usize {
    file.totals.len().max(1)
}

fn failures(file: &FileReport) -> usize {
    file.totals.keys().filter(|rule| file.fails(rule)).count()
}

fn write_suite(file: &FileReport, out: &mut dyn Write) -> io::Result<()> {
    let path = escape(&file.path);
    writeln!(out, r#"  <testsuite name="{path}" tests="{}" failures="{}" errors="0">"#, cases(file), failures(file))?;
    if file.totals.is_empty() {
        writeln!(out, r#"    <testcase classname="{path}" name="ifclint" file="{path}"/>"#)?;
    }
    for (rule, tally) in &file.totals {
        let name = escape(rule);
        writeln!(out, r#"    <testcase classname="{path}" name="{name}" file="{path}">"#)?;
        let (element, attributes) = match file.fails(rule) {
            false => ("system-out", String::new()),
            true => ("failure", format!(r#" type="{name}" message="{tally}""#)),
        };
        write!(out, "      <{element}{attributes}>")?;
        for finding in file.report.findings.iter().filter(|finding| finding.rule == *rule) {
            let (line, column) = (finding.location.line, finding.location.column);
            writeln!(out, "{path}:{line}:{column}: {}: {}", finding.severity, escape(&finding.paragraph().join("; ")))?;
        }
        if let Some((_, count)) = file.omitted().find(|(omitted, _)| *omitted == &**rule) {
            writeln!(out, "{} more are not listed", grouped(count))?;
        }
        writeln!(out, "</{element}>\n    </testcase>")?;
    }
    writeln!(out, "  </testsuite>")
}
