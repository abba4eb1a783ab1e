//! Places in the text.

use std::ops::Range;

/// A range of bytes in a file's text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Both count from 1, the column in characters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

impl LineColumn {
    pub const START: Self = Self { line: 1, column: 1 };

    /// Moves over `text[passed]`. CR, LF and CRLF each end a line.
    pub fn advance(&mut self, text: &[u8], passed: Range<usize>) {
        let stretch = &text[passed.clone()];
        let line_start = memchr::memrchr2(b'\n', b'\r', stretch).map_or(0, |end| end + 1);
        if line_start > 0 {
            self.line += count_line_ends(text, passed.start..passed.start + line_start);
            self.column = 1;
        }
        self.column += super::decode(&stretch[line_start..]).chars().count() as u32;
    }
}

/// A CR counts unless an LF follows it, even one beyond the range.
fn count_line_ends(text: &[u8], range: Range<usize>) -> u32 {
    // Sums that fit a byte are taken for many bytes at once.
    const RUN: usize = 240;
    let ends_line = |byte: u8, next: u8| u8::from((byte == b'\n') | ((byte == b'\r') & (next != b'\n')));
    let Some((last, before)) = text[range.clone()].split_last() else { return 0 };
    let runs = before.chunks(RUN).zip(text[range.start + 1..].chunks(RUN));
    let in_run =
        |(run, next): (&[u8], &[u8])| run.iter().zip(next).map(|(byte, next)| ends_line(*byte, *next)).sum::<u8>();
    runs.map(in_run).chain([ends_line(*last, text.get(range.end).copied().unwrap_or(0))]).map(u32::from).sum()
}
