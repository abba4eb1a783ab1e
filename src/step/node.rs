//! A cursor on one value.

use std::borrow::Cow;

use super::parser::word_end;
use super::recovery::Comments;
use super::token::{self, Keyword, Kind, Token};
use super::{File, RecordIndex, Span, string};

#[derive(Clone, Copy)]
pub struct Node<'f> {
    file: &'f File<'f>,
    /// From this value to the end of its tape. Never empty.
    tokens: &'f [Token],
}

impl<'f> Node<'f> {
    #[inline]
    pub(super) fn new(file: &'f File<'f>, tokens: &'f [Token]) -> Self {
        Self { file, tokens }
    }

    #[inline]
    fn token(self) -> Token {
        self.tokens[0]
    }

    #[inline]
    fn payload_of(self, kind: Kind) -> Option<u32> {
        (self.kind() == kind).then(|| self.token().payload())
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.token().kind()
    }

    #[inline]
    pub fn is_list(self) -> bool {
        matches!(self.kind(), Kind::FlatList | Kind::NestedList)
    }

    #[inline]
    pub fn offset(self) -> usize {
        self.token().offset()
    }

    /// The number of values in this one, itself included.
    #[inline]
    pub fn extent(self) -> usize {
        token::extent(self.tokens)
    }

    /// How many values lie between this one and `inside`, which it holds. [`Self::descend`] is the way back.
    #[inline]
    pub fn distance_to(self, inside: Self) -> u32 {
        (self.tokens.len() - inside.tokens.len()) as u32
    }

    #[inline]
    pub fn descend(self, distance: u32) -> Self {
        Self { tokens: &self.tokens[distance as usize..], ..self }
    }

    /// This value and all inside it, in file order.
    #[inline]
    pub fn walk(self) -> impl Iterator<Item = Self> + use<'f> {
        (0..self.extent() as u32).map(move |distance| self.descend(distance))
    }

    /// The records that this value and those inside it refer to, each as often as they do.
    #[inline]
    pub fn references(self) -> impl Iterator<Item = RecordIndex> + use<'f> {
        let references = self.tokens[..self.extent()].iter().filter(|token| token.kind() == Kind::Reference);
        references.map(|token| RecordIndex(token.payload()))
    }

    #[inline]
    pub fn reference(self) -> Option<RecordIndex> {
        self.payload_of(Kind::Reference).map(RecordIndex)
    }

    /// The keyword of a typed value or an enumeration value.
    #[inline]
    pub fn keyword(self) -> Option<Keyword> {
        matches!(self.kind(), Kind::Typed | Kind::Enumeration).then(|| Keyword(self.token().payload()))
    }

    #[inline]
    pub fn keyword_text(self) -> Option<&'f str> {
        self.keyword().map(|keyword| self.file.keywords[keyword.get()].as_str())
    }

    /// The value inside a typed value.
    #[inline]
    pub fn inner(self) -> Option<Self> {
        (self.kind() == Kind::Typed).then(|| self.descend(1))
    }

    /// An integer too large for 64 bits reads as the nearest that fits.
    #[inline]
    pub fn integer(self) -> Option<i64> {
        match self.payload_of(Kind::Integer)? {
            Token::LARGE => {
                std::str::from_utf8(self.source()).ok()?.parse().ok().or(self.number().map(|large| large as i64))
            }
            small => Some(small.into()),
        }
    }

    /// A real or an integer.
    #[inline]
    pub fn number(self) -> Option<f64> {
        match (self.kind(), self.token().payload()) {
            (Kind::Real, length) => fast_float2::parse(&self.file.text[self.offset()..][..length as usize]).ok(),
            (Kind::Integer, Token::LARGE) => fast_float2::parse(self.source()).ok(),
            (Kind::Integer, small) => Some(small.into()),
            _ => None,
        }
    }

    /// What stands between the apostrophes of a string, with its escapes as typed.
    #[inline]
    pub fn raw_text(self) -> Option<&'f [u8]> {
        let length = self.payload_of(Kind::Text)? as usize;
        self.file.text.get(self.offset() + 1..self.offset() + length - 1)
    }

    pub fn text(self) -> Option<Cow<'f, str>> {
        self.raw_text().map(string::read)
    }

    /// The members of a list. Anything else has none.
    #[inline]
    pub fn members(self) -> Members<'f> {
        let inside = if self.is_list() { self.token().payload() as usize } else { 0 };
        let rest = &self.tokens[1..];
        Members { file: self.file, rest, end: rest.len() - inside, is_flat: self.kind() != Kind::NestedList }
    }

    /// The member of a list at `index`. In a list of single tokens it takes constant time.
    #[inline(always)]
    pub fn member(self, index: usize) -> Option<Self> {
        let inside = self.token().payload() as usize;
        let skipped = match self.kind() {
            Kind::FlatList => index,
            Kind::NestedList if index == 0 => 0,
            Kind::NestedList => token::extent_of_first(&self.tokens[1..=inside], index),
            _ => return None,
        };
        (skipped < inside).then(|| self.descend(skipped as u32 + 1))
    }

    /// The value as it is written.
    pub fn source(self) -> &'f [u8] {
        &self.file.text[self.span().range()]
    }

    pub fn span(self) -> Span {
        Span::new(self.offset()..self.end())
    }

    /// Of a record, the part before its values: `#12=IFCWALL`.
    pub fn head_span(self) -> Span {
        let mut end = word_end(self.file.text, self.offset() + 1);
        if self.kind() == Kind::Typed && self.file.text[self.offset()] == b'#' {
            end = word_end(self.file.text, self.skip_blanks(self.skip_blanks(end) + 1) + 1);
        }
        Span::new(self.offset()..end)
    }

    fn end(self) -> usize {
        let (text, start) = (self.file.text, self.offset());
        match self.kind() {
            Kind::Real | Kind::Text | Kind::Binary => start + self.token().payload() as usize,
            Kind::Unset if text[start] == b'#' => word_end(text, start + 1),
            Kind::Unset | Kind::Derived => start + 1,
            Kind::Integer | Kind::Reference | Kind::Dangling => word_end(text, start + 1),
            Kind::Enumeration => word_end(text, start + 2) + 1,
            Kind::Typed => {
                // A record's brackets are those of its list of values, so none is left to close.
                let inner_end = self.descend(1).end();
                let after = self.skip_blanks(inner_end);
                if text.get(after) == Some(&b')') { after + 1 } else { inner_end }
            }
            Kind::FlatList | Kind::NestedList => {
                self.skip_blanks(self.members().last().map_or(start + 1, Self::end)) + 1
            }
        }
    }

    fn skip_blanks(self, mut at: usize) -> usize {
        loop {
            match self.file.text.get(at) {
                Some(b' ' | b'\t'..=b'\r') => at += 1,
                _ => match Comments::default().end(self.file.text, at) {
                    Some(end) => at = end,
                    None => return at,
                },
            }
        }
    }
}

/// The members of a list. In a list of single tokens, `nth`, `count` and `last` take constant time.
#[derive(Clone)]
pub struct Members<'f> {
    file: &'f File<'f>,
    rest: &'f [Token],
    /// The length of `rest` once all members are passed.
    end: usize,
    is_flat: bool,
}

impl<'f> Iterator for Members<'f> {
    type Item = Node<'f>;

    #[inline]
    fn next(&mut self) -> Option<Node<'f>> {
        (self.rest.len() > self.end).then(|| {
            let node = Node::new(self.file, self.rest);
            self.rest = &self.rest[if self.is_flat { 1 } else { node.extent() }..];
            node
        })
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Node<'f>> {
        if self.is_flat {
            self.rest = &self.rest[skipped.min(self.rest.len() - self.end)..];
        } else {
            for _ in 0..skipped {
                self.next()?;
            }
        }
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let tokens = self.rest.len() - self.end;
        (if self.is_flat { tokens } else { tokens.min(1) }, Some(tokens))
    }

    #[inline]
    fn count(self) -> usize {
        if self.is_flat { self.size_hint().0 } else { self.fold(0, |count, _| count + 1) }
    }

    fn last(mut self) -> Option<Node<'f>> {
        if self.is_flat { self.nth(self.size_hint().0.checked_sub(1)?) } else { self.fold(None, |_, node| Some(node)) }
    }
}
