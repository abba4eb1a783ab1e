//! The report for people, through codespan-reporting. Repeats of a rule are folded.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use codespan_reporting::diagnostic::{self, Diagnostic, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::{Ansi, ColorSpec, NoColor, WriteColor};
use codespan_reporting::term::{self, Config};

use super::excerpt::Excerpt;
use super::{FileReport, Run};
use crate::finding::{Finding, SurveySummary, Topic};
use crate::rules::Severity;
use crate::words::decimal;
use crate::words::{amount, grouped, printable};

/// A topic with up to this many findings shows each in full. One with more shows the first, and a line for a few others.
pub(super) const SHOWN_IN_FULL: usize = 3;
const SHOWN_IN_BRIEF: usize = 2;
/// Among how many findings of a topic those few are chosen.
pub(super) const CONSIDERED: usize = 200;

pub(super) fn write(run: &Run, out: &mut dyn Write, has_colour: bool) -> io::Result<()> {
    if has_colour { write_run(run, &mut Ansi::new(out)) } else { write_run(run, &mut NoColor::new(out)) }
}

fn write_run(run: &Run, out: &mut impl WriteColor) -> io::Result<()> {
    for file in &run.files {
        write_findings(file, out)?;
    }
    for file in &run.files {
        for line in
            file.report.surveys.iter().map(survey_line).chain(file.report.concepts.iter().map(ToString::to_string))
        {
            writeln!(out, "{}: {}", printable(&file.path), printable(&line))?;
        }
    }
    out.set_color(ColorSpec::new().set_bold(true))?;
    write!(out, "{}", verdict(run))?;
    out.reset()?;
    writeln!(out)
}

fn write_findings(file: &FileReport, out: &mut impl WriteColor) -> io::Result<()> {
    let mut by_topic: BTreeMap<Topic, Vec<(&Finding, &Option<Excerpt>)>> = BTreeMap::new();
    for (finding, excerpt) in file.report.findings.iter().zip(&file.excerpts) {
        by_topic.entry(finding.topic()).or_default().push((finding, excerpt));
    }
    let mut by_topic: Vec<_> = by_topic.into_values().collect();
    by_topic.iter_mut().for_each(|findings| findings.sort_by_key(|(finding, _)| std::cmp::Reverse(finding.severity)));
    by_topic.sort_by_key(|findings| (std::cmp::Reverse(findings[0].0.severity), findings[0].0.location.span));

    for findings in by_topic {
        let total = file.topics[&findings[0].0.topic()].total();
        let (in_full, folded) = findings.split_at(if total <= SHOWN_IN_FULL { total } else { 1 });
        for (finding, excerpt) in in_full {
            let repeats = (!folded.is_empty()).then(|| repeats(finding, folded.iter().map(|pair| pair.0), total - 1));
            write_finding(file, finding, excerpt.as_ref(), repeats, out)?;
        }
    }
    Ok(())
}

/// Counts the other findings of a topic, and shows the first few that say something new.
fn repeats<'a>(first: &'a Finding, others: impl Iterator<Item = &'a Finding> + Clone, count: usize) -> String {
    let mut shown = vec![first];
    for other in others.clone() {
        if shown.len() <= SHOWN_IN_BRIEF && shown.iter().all(|finding| finding.message != other.message) {
            shown.push(other);
        }
    }
    let heading = format!("{} more like this", grouped(count));
    if shown.len() == 1 {
        let mut lines: Vec<String> = others.take(5).map(|finding| finding.location.line.to_string()).collect();
        lines.dedup();
        let plural = if lines.len() > 1 { "s" } else { "" };
        return format!("{heading}, at line{plural} {}{}", lines.join(", "), if count > 5 { ", …" } else { "" });
    }
    let lines =
        shown[1..].iter().map(|finding| format!("\n  line {}: {}", finding.location.line, printable(&finding.message)));
    format!("{heading}, such as{}", lines.collect::<String>())
}

fn write_finding(
    file: &FileReport,
    finding: &Finding,
    excerpt: Option<&Excerpt>,
    repeats: Option<String>,
    out: &mut impl WriteColor,
) -> io::Result<()> {
    let mut sheet = Sheet {
        path: printable(&file.path).into_owned(),
        column: finding.location.column,
        text: String::new(),
        lines: vec![],
    };
    let mut labels = vec![];
    for window in excerpt.iter().flat_map(|excerpt| &excerpt.0) {
        let start = sheet.push(window.line, &window.text);
        labels.extend(window.marks.iter().map(|mark| {
            let range = start + mark.range.start..start + mark.range.end;
            match mark.related {
                None => Label::primary((), range),
                Some(index) => Label::secondary((), range).with_message(printable(&finding.related[index].message)),
            }
        }));
    }
    let file_note = labels.is_empty().then(|| format!("in {}", file.path));
    let notes = file_note.into_iter().chain(finding.notes()).map(|note| printable(&note).into_owned()).chain(repeats);
    let severity = match finding.severity {
        Severity::Error => diagnostic::Severity::Error,
        Severity::Warning => diagnostic::Severity::Warning,
        Severity::Note => diagnostic::Severity::Note,
    };
    let diagnostic =
        Diagnostic::new(severity).with_code(printable(&finding.rule)).with_message(printable(&finding.full_message()));
    let diagnostic = diagnostic.with_labels(labels).with_notes(notes.collect());
    term::emit_to_write_style(out, &Config::default(), &sheet, &diagnostic).map_err(|error| match error {
        files::Error::Io(error) => error,
        other => io::Error::other(other),
    })
}

fn survey_line(survey: &SurveySummary) -> String {
    let area = match survey.plan_area {
        small if small < 1e3 => decimal(small, 2),
        large if large < 1e15 => grouped(large.round() as usize),
        vast => decimal(vast, 0),
    };
    let counts = [(survey.points, "point"), (survey.breaklines, "breakline"), (survey.triangles, "triangle")];
    format!("survey of {}: {}, {area} m²", survey.product, counts.map(|(count, noun)| amount(count, noun)).join(", "))
}

/// The last line: what was checked, and what was found.
pub(super) fn verdict(run: &Run) -> String {
    if run.model_count() == 0 && !run.unreadable.is_empty() {
        return format!("Nothing was checked: {} could not be read", amount(run.unreadable.len(), "file"));
    }
    let count = |count: fn(&FileReport) -> usize| run.files.iter().map(count).sum::<usize>();
    let asides = [
        (count(|file| file.baselined), "in the baseline"),
        (count(|file| file.suppressed), "suppressed"),
        (run.unreadable.len(), "more could not be read"),
    ];
    let asides = asides
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, words)| format!("; {} {words}", grouped(count)));
    format!("Checked {}: {}{}", amount(run.model_count(), "file"), run.tally(), asides.collect::<String>())
}

/// Windows, dressed up as a file whose lines carry the numbers that they have in the model.
struct Sheet {
    path: String,
    /// Of the finding's own place, which is the only one whose column is shown.
    column: u32,
    text: String,
    lines: Vec<(Range<usize>, u32)>,
}

impl Sheet {
    /// Gives the offset at which the line starts.
    fn push(&mut self, number: u32, line: &str) -> usize {
        // The renderer marks a gap only where it passes over two lines or more.
        let gap = if self.lines.last().is_some_and(|(_, last)| last + 1 != number) { 2 } else { 0 };
        let mut start = 0;
        for line in std::iter::repeat_n("", gap).chain([line]) {
            start = self.text.len();
            self.text.extend([line, "\n"]);
            self.lines.push((start..self.text.len(), number));
        }
        start
    }

    fn line(&self, index: usize) -> Result<&(Range<usize>, u32), files::Error> {
        self.lines.get(index).ok_or(files::Error::LineTooLarge { given: index, max: self.lines.len() })
    }
}

impl<'a> Files<'a> for Sheet {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.path)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, files::Error> {
        Ok(self.lines.partition_point(|(range, _)| range.end <= offset))
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.line(index)?.0.clone())
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, files::Error> {
        Ok(self.line(index)?.1 as usize)
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.column as usize)
    }
}
