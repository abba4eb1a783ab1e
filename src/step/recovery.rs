//! Finds where a statement starts, without trusting what stands before it.

use super::Span;
use super::parser::{Marker, word_end};

/// Finds the ends of comments. It remembers a search that failed, so that many unclosed comments cost one search.
#[derive(Default)]
pub(super) struct Comments {
    unclosed_from: Option<usize>,
}

impl Comments {
    /// The offset after the comment that opens at `start`, if one does and is closed.
    pub fn end(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let inside = text.get(start..)?.strip_prefix(b"/*")?;
        if self.unclosed_from.is_some_and(|from| from <= start) {
            return None;
        }
        let end = memchr::memchr_iter(b'*', inside).find(|at| inside.get(at + 1) == Some(&b'/'));
        if end.is_none() {
            self.unclosed_from = Some(start);
        }
        Some(start + end? + 4)
    }
}

fn starts_with_word(rest: &[u8], word: &str) -> bool {
    rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
        && word_end(rest, word.len()) == word.len()
}

/// The section keyword at the start of `rest`, and its length.
pub(super) fn marker(rest: &[u8]) -> Option<(Marker, usize)> {
    let markers = [
        ("ISO-10303-21", Marker::Start),
        ("HEADER", Marker::Header),
        ("DATA", Marker::Data),
        ("ENDSEC", Marker::EndSection),
        ("END-ISO-10303-21", Marker::End),
    ];
    markers.into_iter().find(|(word, _)| starts_with_word(rest, word)).map(|(word, marker)| (marker, word.len()))
}

/// Whether `rest` starts with `#12=`.
pub(super) fn starts_instance(rest: &[u8]) -> bool {
    let Some(rest) = rest.strip_prefix(b"#") else { return false };
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && rest[digits..].trim_ascii_start().starts_with(b"=")
}

pub(super) fn starts_statement(rest: &[u8]) -> bool {
    let is_header_entity = || super::header::REQUIRED.iter().any(|(name, _)| starts_with_word(rest, name));
    let is_marker = |(_, length): (Marker, usize)| matches!(rest.get(length), None | Some(b';' | b'\n' | b'\r'));
    starts_instance(rest) || marker(rest).is_some_and(is_marker) || is_header_entity()
}

/// The start of the statement after the broken one at `start`, or the end of the text.
///
/// A statement starts after a line end or a semicolon. Apostrophes cannot be trusted here, so they only decide
/// whether `/*` opens a comment, and only within one line.
pub(super) fn next_statement(text: &[u8], start: usize, comments: &mut Comments) -> usize {
    let (mut at, mut may_start, mut in_string) = (start, false, false);
    while let Some(byte) = text.get(at) {
        if !in_string && let Some(end) = comments.end(text, at) {
            at = end;
            continue;
        }
        match byte {
            b'\n' | b'\r' => (may_start, in_string) = (true, false),
            b';' => may_start = true,
            b' ' | b'\t' => {}
            _ if may_start && starts_statement(&text[at..]) => return at,
            _ => (may_start, in_string) = (false, in_string != (*byte == b'\'')),
        }
        at += 1;
    }
    text.len()
}

/// Keeps a fault's span on one line of its own statement, which ends before `next`.
pub(super) fn within_line(text: &[u8], span: Span, next: usize) -> Span {
    if span.start as usize >= next {
        let end = text[..next].trim_ascii_end().len();
        let character = text[..end].iter().rev().take(3).take_while(|byte| **byte & 0xC0 == 0x80).count() + 1;
        return Span::new(end.saturating_sub(character)..end);
    }
    let range = span.start as usize..next.min(span.end as usize);
    let length = memchr::memchr2(b'\n', b'\r', &text[range.clone()]).unwrap_or(range.len());
    Span::new(range.start..range.start + length)
}

/// Whether the text closes with its last keyword, so that it was not cut short.
pub(super) fn ends_properly(text: &[u8]) -> bool {
    text.trim_ascii_end().ends_with(b"END-ISO-10303-21;")
}
