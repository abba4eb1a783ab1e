//! Fixes for the reader's faults: how the file is written, not what it says.

use super::{Edit, Fix, keywords};
use crate::rules::Rule;
use crate::step::string::Flaw;
use crate::step::{self, File, Irregularity, Problem, Span, string};

/// The fix for the fault that `rule` reports at `span`.
pub(super) fn fix(file: &File, rule: Rule, span: Span) -> Option<Fix> {
    let from = file.faults().partition_point(|fault| fault.span.start < span.start);
    let here = file.faults()[from..].iter().take_while(|fault| fault.span.start == span.start);
    let one_edit = |title: &str, is_safe, edit| Some(Fix { title: title.into(), is_safe, edits: vec![edit] });
    here.filter(|fault| fault.span == span).find_map(|fault| match (rule, &fault.problem) {
        (Rule::STEP_ENCODING, Problem::ByteOrderMark) => one_edit("Drop the byte-order mark", true, Edit::delete(span)),
        (Rule::STEP_ENCODING, Problem::RawText) if file.has_only_utf8() => escape_raw_text(file.text(), span),
        (Rule::STEP_SYNTAX, Problem::LowerCase) => Some(keywords::upper_case(file, span)),
        (Rule::STEP_SYNTAX, Problem::MissingSemicolon) => {
            one_edit("Add the semicolon", false, Edit::insert_after(span, ";"))
        }
        (Rule::STEP_STRING_ESCAPE, Problem::InvalidEscape(Flaw::Stray | Flaw::BrokenByte))
            if file.text().get(span.range()) == Some(b"\\") =>
        {
            one_edit("Write the backslash twice, so that it is plain text", false, Edit::insert_after(span, "\\"))
        }
        (Rule::STEP_SYNTAX, Problem::Irregular(Irregularity::Padding)) => Some(drop_padding(file.text(), span)),
        _ => None,
    })
}

/// Drops the control characters from `first` to the end of the file, but no line end.
fn drop_padding(text: &[u8], first: Span) -> Fix {
    let (mut at, mut edits) = (first.start as usize, vec![]);
    for run in text[at..].chunk_by(|first, second| first.is_ascii_whitespace() == second.is_ascii_whitespace()) {
        if !run[0].is_ascii_whitespace() {
            edits.push(Edit::delete(Span::new(at..at + run.len())));
        }
        at += run.len();
    }
    Fix { title: "Drop the control characters after the end".into(), is_safe: true, edits }
}

/// Escapes each run of bytes beyond ASCII. There is no fix if the string would then read differently, as one with an
/// invalid escape would.
fn escape_raw_text(text: &[u8], quoted: Span) -> Option<Fix> {
    let mut at = quoted.start as usize + 1;
    let content = text.get(at..(quoted.end as usize).checked_sub(1)?)?;
    let (mut edits, mut respelt) = (vec![], vec![]);
    for run in content.chunk_by(|first, second| first.is_ascii() == second.is_ascii()) {
        if run.is_ascii() {
            respelt.extend_from_slice(run);
        } else {
            let escaped = string::escape(&step::decode(run));
            respelt.extend_from_slice(escaped.as_bytes());
            edits.push(Edit::replace(Span::new(at..at + run.len()), escaped));
        }
        at += run.len();
    }
    let title = "Escape the raw text".into();
    (string::read(&respelt) == string::read(content)).then_some(Fix { title, is_safe: true, edits })
}
