//! Compares a text with its fixed form. The two have the same lines, so no search is needed.

use std::fmt::Write;
use std::ops::Range;

use super::Edit;
use crate::step::{self, Span};
use crate::words::printable;

/// A longer line is cut in a preview, and is not worth showing as context.
const LONG_LINE: usize = 240;
/// What a preview shows of a long line before its first change.
const LEAD: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Byte for byte, for `patch -p1` and `git apply`.
    Patch,
    /// For a terminal: long lines are cut, and control characters are spelt out.
    Preview,
}

/// A unified diff.
pub fn unified(name: &str, old: &[u8], new: &[u8], style: Style) -> Vec<u8> {
    // To `patch`, a file with only CR is one line.
    let line_end = if style == Style::Preview && !old.contains(&b'\n') { b'\r' } else { b'\n' };
    let lines: Vec<(&[u8], &[u8])> = line_pairs(old, new, line_end).collect();
    let mut diff = format!("--- {}\n+++ {}\n", header_path("a", name), header_path("b", name)).into_bytes();
    for hunk in hunks(&lines) {
        diff.extend(format!("@@ -{0},{1} +{0},{1} @@\n", hunk.start + 1, hunk.len()).into_bytes());
        for block in lines[hunk].chunk_by(|first, second| (first.0 == first.1) == (second.0 == second.1)) {
            for (old, new) in block {
                push_line(&mut diff, if old == new { b' ' } else { b'-' }, old, new, style);
            }
            for (old, new) in block.iter().filter(|(old, new)| old != new) {
                push_line(&mut diff, b'+', new, old, style);
            }
        }
    }
    diff
}

/// For each changed line, the edit from its first difference to its last.
pub fn edits(old: &str, new: &str) -> Vec<Edit> {
    let (mut edits, mut line_start) = (vec![], 0);
    for (old, new) in old.split_inclusive('\n').zip(new.split_inclusive('\n')) {
        if old != new {
            let start = shared_bytes(old.chars().zip(new.chars()));
            let tail = shared_bytes(old[start..].chars().rev().zip(new[start..].chars().rev()));
            let span = Span::new(line_start + start..line_start + old.len() - tail);
            edits.push(Edit::replace(span, &new[start..new.len() - tail]));
        }
        line_start += old.len();
    }
    edits
}

fn shared_bytes(pairs: impl Iterator<Item = (char, char)>) -> usize {
    pairs.take_while(|(old, new)| old == new).map(|(shared, _)| shared.len_utf8()).sum()
}

fn line_pairs<'t>(old: &'t [u8], new: &'t [u8], line_end: u8) -> impl Iterator<Item = (&'t [u8], &'t [u8])> {
    let lines = |text: &'t [u8]| text.split_inclusive(move |byte| *byte == line_end);
    lines(old).zip(lines(new))
}

/// The changed lines with three of context, or with one where that keeps a long line out. `git apply` needs one.
fn hunks(lines: &[(&[u8], &[u8])]) -> Vec<Range<usize>> {
    let changed = || lines.iter().enumerate().filter(|(_, (old, new))| old != new).map(|(index, _)| index);
    let around = |index: usize, context: usize| index.saturating_sub(context)..lines.len().min(index + 1 + context);
    let is_long = |index: usize| lines[index].0.len() > LONG_LINE;
    let context = if changed().flat_map(|index| around(index, 3)).any(is_long) { 1 } else { 3 };
    let mut hunks: Vec<Range<usize>> = vec![];
    for range in changed().map(|index| around(index, context)) {
        match hunks.last_mut() {
            Some(last) if last.end >= range.start => last.end = range.end,
            _ => hunks.push(range),
        }
    }
    hunks
}

fn push_line(diff: &mut Vec<u8>, sign: u8, line: &[u8], counterpart: &[u8], style: Style) {
    diff.push(sign);
    match style {
        Style::Preview => diff.extend(preview(line, counterpart).into_bytes()),
        Style::Patch if line.ends_with(b"\n") => diff.extend_from_slice(line),
        Style::Patch => diff.extend(line.iter().chain(b"\n\\ No newline at end of file\n")),
    }
}

/// A line as it is safe to print. Of a long one, the part where it first differs from its counterpart.
fn preview(line: &[u8], counterpart: &[u8]) -> String {
    let difference = line.iter().zip(counterpart).position(|(own, other)| own != other).unwrap_or(0);
    let is_long = line.len().max(counterpart.len()) > LONG_LINE;
    let line = line.trim_ascii_end();
    // Up to three more bytes keep a character of UTF-8 whole.
    let boundary = |at: usize| at + line.iter().skip(at).take(3).take_while(|byte| **byte & 0xC0 == 0x80).count();
    let start = if is_long && difference > LEAD { boundary(difference - LEAD).min(line.len()) } else { 0 };
    let end = boundary(start + LONG_LINE).min(line.len());
    let cut = |is_cut| if is_cut { "…" } else { "" };
    let shown = printable(&step::decode(&line[start..end])).replace('\u{FEFF}', "\\u{feff}");
    format!("{}{shown}{}\n", cut(start > 0), cut(end < line.len()))
}

/// A path as git writes it: quoted if it has special characters, and closed with a tab if it has a space.
fn header_path(side: &str, name: &str) -> String {
    let path = format!("{side}/{}", name.trim_start_matches('/'));
    if printable(&path) == path && !path.contains(['"', '\\']) {
        return if path.contains(' ') { path + "\t" } else { path };
    }
    let mut quoted = String::from('"');
    for byte in path.bytes() {
        match byte {
            b' '..=b'~' if !b"\"\\".contains(&byte) => quoted.push(byte.into()),
            _ => _ = write!(quoted, "\\{byte:03o}"),
        }
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    fn previewed(name: &str, old: &str, new: &str) -> String {
        String::from_utf8(unified(name, old.as_bytes(), new.as_bytes(), Style::Preview)).unwrap()
    }

    #[test]
    fn a_preview_spells_out_control_characters() {
        assert_eq!(
            previewed("\u{1B}.ifc", "\u{FEFF}a\r\n\u{1B}[2J\r\n", "a\r\n\u{1B}[2J\r\n"),
            "--- \"a/\\033.ifc\"\n+++ \"b/\\033.ifc\"\n@@ -1,2 +1,2 @@\n-\\u{feff}a\n+a\n \\u{1b}[2J\n"
        );
    }

    #[test]
    fn a_preview_cuts_a_long_line_around_its_change() {
        let filler = "é".repeat(100_000);
        let preview = previewed("m.ifc", &format!("{filler}old{filler}\n"), &format!("{filler}new{filler}\n"));
        assert!(preview.len() < 600, "{preview}");
        assert!(preview.contains("-…éé") && preview.contains("éoldé") && preview.contains("énewé"), "{preview}");
        assert!(preview.ends_with("éé…\n"), "{preview}");
    }

    #[test]
    fn a_preview_takes_cr_as_a_line_end() {
        assert!(previewed("m.ifc", "a\rb\r", "a\rB\r").ends_with("@@\n a\n-b\n+B\n"));
    }

    #[test]
    fn edits_keep_characters_whole() {
        assert_eq!(edits("a\nxéy\n", "a\nxèy\n"), [Edit::replace(Span::new(3..5), "è")]);
    }
}
