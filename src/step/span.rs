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
            let lone_returns = memchr::memchr_iter(b'\r', stretch)
                .filter(|at| text.get(passed.start + at + 1) != Some(&b'\n'))
                .count();
            self.line += (memchr::memchr_iter(b'\n', stretch).count() + lone_returns) as u32;
            self.column = 1;
        }
        self.column += super::decode(&stretch[line_start..]).chars().count() as u32;
    }
}
