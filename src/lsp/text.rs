//! The text of an open document.
//!
//! It is kept in pieces, so that an edit copies and counts a few kilobytes however long the file or the line is.

use std::sync::Arc;

use lsp_types::{Position, Range};

use super::position::{Encoding, after};
use crate::step::Span;

const PIECE_BYTES: usize = if cfg!(test) { 8 } else { 8 << 10 };

#[derive(Clone)]
pub struct Text {
    encoding: Encoding,
    /// Never empty. No CRLF is split between two.
    pieces: Vec<Piece>,
}

#[derive(Clone)]
struct Piece {
    text: Arc<str>,
    extent: Position,
}

impl Text {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        Self { encoding, pieces: split(text, encoding) }
    }

    pub fn replace(&mut self, range: Range, new: &str) {
        let (mut first, start) = self.locate(range.start.min(range.end));
        let (last, end) = self.locate(range.start.max(range.end));
        let mut kept = &self.pieces[first].text[..start];
        // The piece before may end with a CR that the edit joins to an LF.
        if start == 0 && first > 0 {
            first -= 1;
            kept = &self.pieces[first].text;
        }
        let changed = [kept, new, &self.pieces[last].text[end..]].concat();
        self.pieces.splice(first..=last, split(&changed, self.encoding));
    }

    /// A piece, and an offset in it that is its end only in the last piece.
    fn locate(&self, target: Position) -> (usize, usize) {
        let reached = self.starts().take_while(|start| *start <= target).enumerate().last();
        let (index, start) = reached.unwrap_or_default();
        (index, self.encoding.seek(&self.pieces[index].text, start, target))
    }

    fn starts(&self) -> impl Iterator<Item = Position> {
        self.pieces.iter().scan(Position::default(), |at, piece| Some(std::mem::replace(at, after(*at, piece.extent))))
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut text = String::with_capacity(self.pieces.iter().map(|piece| piece.text.len()).sum());
        let mut marks = Vec::with_capacity(self.pieces.len());
        for (piece, start) in self.pieces.iter().zip(self.starts()) {
            marks.push((text.len(), start));
            text.push_str(&piece.text);
        }
        Snapshot { text, encoding: self.encoding, marks }
    }
}

/// Into pieces of about the same size, so that typing leaves no crumbs.
fn split(mut rest: &str, encoding: Encoding) -> Vec<Piece> {
    let size = rest.len().div_ceil(rest.len() / PIECE_BYTES + 1);
    let mut pieces = vec![];
    while pieces.is_empty() || !rest.is_empty() {
        let may_cut = |at: &usize| {
            rest.split_at_checked(*at).is_some_and(|(head, tail)| !(head.ends_with('\r') && tail.starts_with('\n')))
        };
        let (text, others) = rest.split_at((size..rest.len()).find(may_cut).unwrap_or(rest.len()));
        pieces.push(Piece { text: text.into(), extent: encoding.extent(text) });
        rest = others;
    }
    pieces
}

/// The text in one piece, as the reader needs it.
pub struct Snapshot {
    text: String,
    encoding: Encoding,
    /// Offsets with their positions, a few kilobytes apart. The first is the start of the text.
    marks: Vec<(usize, Position)>,
}

impl Snapshot {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn offset(&self, position: Position) -> usize {
        let (offset, start) = self.last_mark(|(_, start)| *start <= position);
        offset + self.encoding.seek(&self.text[offset..], start, position)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start as usize), self.position(span.end as usize))
    }

    fn position(&self, offset: usize) -> Position {
        let offset = (0..=offset.min(self.text.len())).rfind(|at| self.text.is_char_boundary(*at)).unwrap_or(0);
        let (marked, start) = self.last_mark(|(marked, _)| *marked <= offset);
        after(start, self.encoding.extent(&self.text[marked..offset]))
    }

    fn last_mark(&self, is_reached: impl FnMut(&(usize, Position)) -> bool) -> (usize, Position) {
        self.marks[..self.marks.partition_point(is_reached)].last().copied().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn each_encoding_counts_its_own_units() {
        let end = |encoding| Text::new("a\rb\r\nc\né😀;", encoding).snapshot().range(Span::new(0..13)).end;
        assert_eq!(Encoding::ALL.map(end), [6, 3, 2].map(|character| Position::new(3, character)));
    }

    #[test]
    fn positions_beyond_the_text_are_drawn_back() {
        let snapshot = Text::new("ab\r\n😀", Encoding::Utf16).snapshot();
        let offsets = [(0, 99), (1, 1), (1, 2), (u32::MAX, u32::MAX)];
        assert_eq!(offsets.map(|(line, character)| snapshot.offset(Position::new(line, character))), [2, 4, 8, 8]);
    }

    fn position() -> impl Strategy<Value = Position> {
        (0..12_u32, 0..12_u32).prop_map(|(line, character)| Position::new(line, character))
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(9), ..ProptestConfig::default() })]

        #[test]
        fn pieces_behave_as_one_string(
            encoding in prop::sample::select(&Encoding::ALL[..]),
            mut whole in "[abé😀\r\n]{0,40}",
            edits in prop::collection::vec((position(), position(), "[aé😀\r\n]{0,12}"), 0..12),
        ) {
            let mut text = Text::new(&whole, encoding);
            for (start, end, new) in edits {
                let [from, to] = [start, end].map(|at| encoding.seek(&whole, Position::default(), at));
                prop_assert_eq!(text.snapshot().offset(start), from);
                prop_assert_eq!(text.snapshot().position(from), encoding.extent(&whole[..from]));
                whole.replace_range(from.min(to)..from.max(to), &new);
                text.replace(Range::new(start, end), &new);
                prop_assert_eq!(&text.snapshot().text, &whole);
            }
        }
    }
}
