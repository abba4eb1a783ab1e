//! The compact form of a value.

/// What a value is, as far as the syntax tells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// `$`
    Unset,
    /// `*`
    Derived,
    Integer,
    Real,
    Text,
    Binary,
    Enumeration,
    Reference,
    /// A reference to an id that the file does not define.
    Dangling,
    /// A keyword around one value, as in `IFCLABEL('a')`.
    Typed,
    /// A list of single tokens, whose members can be counted and indexed at once.
    FlatList,
    /// A list that holds a list or a typed value.
    NestedList,
}

/// The number of a keyword in [`super::File::keywords`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Keyword(pub(super) u32);

impl Keyword {
    #[inline]
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

/// A kind, the offset of the value's first byte, and 28 bits whose meaning depends on the kind:
///
/// | Kind | Payload |
/// | --- | --- |
/// | `Integer` | the value, or `LARGE` if it is negative or does not fit |
/// | `Real`, `Text`, `Binary` | the length in bytes |
/// | `Enumeration`, `Typed` | the keyword |
/// | `Reference` | the id (or `LARGE`) while parsing, the record index once linked |
/// | lists | the number of tokens inside |
#[derive(Debug, Clone, Copy)]
pub(super) struct Token {
    offset: u32,
    bits: u32,
}

impl Token {
    pub const LARGE: u32 = (1 << 28) - 1;

    #[inline]
    pub fn new(kind: Kind, offset: usize, payload: u32) -> Self {
        Self { offset: offset as u32, bits: payload << 4 | kind as u32 }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self.bits & 15 {
            0 => Kind::Unset,
            1 => Kind::Derived,
            2 => Kind::Integer,
            3 => Kind::Real,
            4 => Kind::Text,
            5 => Kind::Binary,
            6 => Kind::Enumeration,
            7 => Kind::Reference,
            8 => Kind::Dangling,
            9 => Kind::Typed,
            10 => Kind::FlatList,
            _ => Kind::NestedList,
        }
    }

    #[inline]
    pub fn offset(self) -> usize {
        self.offset as usize
    }

    #[inline]
    pub fn payload(self) -> u32 {
        self.bits >> 4
    }
}

/// The number of tokens of the value that starts `tokens`.
#[inline]
pub(super) fn extent(tokens: &[Token]) -> usize {
    if tokens.first().is_some_and(|token| token.bits & 15 < Kind::Typed as u32) {
        return 1;
    }
    let mut count = 0;
    while let Some(token) = tokens.get(count) {
        count += 1;
        match token.kind() {
            Kind::Typed => {}
            Kind::FlatList | Kind::NestedList => return count + token.payload() as usize,
            _ => break,
        }
    }
    count
}

/// The number of tokens of the first `count` values in `tokens`, or of all if there are fewer.
pub(super) fn extent_of_first(tokens: &[Token], count: usize) -> usize {
    let mut at = 0;
    for _ in 0..count {
        if at >= tokens.len() {
            break;
        }
        at += extent(&tokens[at..]);
    }
    at
}
