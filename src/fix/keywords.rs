//! Puts keywords, enumeration values and exponents in upper case.

use std::collections::BTreeMap;
use std::ops::Range;

use super::lexer::{Lexeme, lexemes};
use super::{Edit, Fix};
use crate::step::{File, Kind, Problem, Span};

const SECTION_KEYWORDS: [&str; 5] = ["ISO-10303-21", "HEADER", "DATA", "ENDSEC", "END-ISO-10303-21"];

/// The reader reports only the first such word, at `reported`. The fix takes in all.
pub(super) fn upper_case(file: &File, reported: Span) -> Fix {
    let text = file.text();
    let statements = statements(file);
    let ends = statements.keys().copied().chain([text.len()]);
    let mark = if text.starts_with("\u{FEFF}".as_bytes()) { '\u{FEFF}'.len_utf8() } else { 0 };
    let starts = std::iter::once((mark, Start::Section)).chain(statements.iter().map(|(at, start)| (*at, *start)));
    let mut spans: Vec<Span> = starts.zip(ends).flat_map(|((at, start), end)| words(text, at..end, start)).collect();
    // A section keyword directly after a broken statement is known only to the reader.
    let after = spans.partition_point(|span| span.end <= reported.start);
    if spans.get(after).is_none_or(|span| span.start >= reported.end) {
        let end = statements.range(reported.start as usize..).next().map_or(text.len(), |(at, _)| *at);
        spans.splice(after..after, words(text, reported.start as usize..end, Start::Sound));
    }
    let edit = |span: Span| Edit::replace(span, String::from_utf8_lossy(&text[span.range()]).to_ascii_uppercase());
    Fix {
        title: "Write all keywords in upper case".into(),
        is_safe: true,
        edits: spans.into_iter().map(edit).collect(),
    }
}

/// What a stretch of the file starts with. Only section keywords follow before the next stretch.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Section,
    Sound,
    /// Nobody can tell where its strings end, so it is left as it is.
    Broken,
}

/// Where each instance, header entity and broken statement starts.
fn statements(file: &File) -> BTreeMap<usize, Start> {
    let heads = || file.header().chain(file.records().map(|record| file.head(record)));
    let mut starts: BTreeMap<usize, Start> = heads().map(|head| (head.offset(), Start::Sound)).collect();
    let may_break = |problem: &Problem| {
        use Problem::{DuplicateId, InvalidEscape, LowerCase, MissingReference, MissingSemicolon, RawText, ZeroId};
        !matches!(
            problem,
            DuplicateId { .. } | InvalidEscape(_) | LowerCase | MissingReference | MissingSemicolon | RawText | ZeroId
        )
    };
    let suspects = file.faults().iter().filter(|fault| may_break(&fault.problem)).filter_map(|fault| fault.statement);
    starts.extend(suspects.map(|at| (at as usize, Start::Broken)));
    starts.extend(heads().filter(|head| head.kind() == Kind::Typed).map(|head| (head.offset(), Start::Sound)));
    starts
}

/// The words of one stretch that hold a letter in lower case.
fn words(text: &[u8], stretch: Range<usize>, start: Start) -> Vec<Span> {
    let has_lower_case = |range: Range<usize>| text.get(range).is_some_and(|it| it.iter().any(u8::is_ascii_lowercase));
    if start == Start::Broken || !has_lower_case(stretch.clone()) {
        return vec![];
    }
    let is_section =
        |span: Span| SECTION_KEYWORDS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(&text[span.range()]));
    let (mut words, mut is_in_statement) = (vec![], start == Start::Sound);
    for (lexeme, span) in lexemes(text, stretch) {
        if !is_in_statement && !is_section(span) {
            break;
        }
        is_in_statement = lexeme != Lexeme::Sign(b';');
        if lexeme == Lexeme::Word && has_lower_case(span.range()) {
            words.push(span);
        }
    }
    words
}
