//! Lines and characters as the protocol counts them: from 0, with CR, LF and CRLF each ending a line.

use lsp_types::Position;

/// The unit in which a client counts the characters of a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|encoding| encoding.name() == name)
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    /// The position of the end of `text`, counted from its start.
    pub fn extent(self, text: &str) -> Position {
        let (lines, last_start) = line_starts(text).fold((0, 0), |(lines, _), start| (lines + 1, start));
        let last = &text[last_start..];
        let units = if last.is_ascii() { last.len() } else { last.chars().map(|letter| self.width(letter)).sum() };
        Position::new(lines, units as u32)
    }

    /// The offset of `target` in a text that starts at `start`. A position beyond its line is the end of that line,
    /// and one inside a character is the start of that character.
    pub fn seek(self, text: &str, start: Position, target: Position) -> usize {
        let (line_start, mut units) = match target.line.saturating_sub(start.line) as usize {
            0 => (0, start.character as usize),
            lines => (line_starts(text).nth(lines - 1).unwrap_or(text.len()), 0),
        };
        let is_reached = |character: char| {
            units += self.width(character);
            matches!(character, '\r' | '\n') || units > target.character as usize
        };
        text[line_start..].find(is_reached).map_or(text.len(), |at| line_start + at)
    }
}

/// Where a text of this extent ends if it starts at `start`.
pub fn after(start: Position, extent: Position) -> Position {
    match extent.line {
        0 => Position::new(start.line, start.character.saturating_add(extent.character)),
        lines => Position::new(start.line.saturating_add(lines), extent.character),
    }
}

/// The offsets of all lines but the first.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|at| !bytes[*at..].starts_with(b"\r\n")).map(|at| at + 1)
}
