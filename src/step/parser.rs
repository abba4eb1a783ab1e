//! Turns a run of statements into tokens.
//!
//! The parser carries no state from one statement to the next, so that runs can be parsed side by side.

use std::ops::Range;

use foldhash::HashMap;

use super::token::{Kind, Token};
use super::{Fault, Problem, Span, limits, recovery, string};

/// A statement that opens or closes a section.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Marker {
    Start,
    Header,
    Data,
    EndSection,
    End,
}

/// What one run of statements holds. Keywords are numbered within the run, and references still hold ids.
#[derive(Default)]
pub(super) struct Chunk<'a> {
    pub covered: Range<usize>,
    pub tape: Vec<Token>,
    /// The id and first token of each instance.
    pub ids: Vec<u64>,
    pub firsts: Vec<u32>,
    /// The first token of each statement without an id.
    pub unnumbered: Vec<u32>,
    pub markers: Vec<(Marker, Span)>,
    pub keywords: Vec<&'a [u8]>,
    pub faults: Vec<Fault>,
    pub lower_case: Option<Fault>,
    /// The offset of the statement in which the text ends.
    pub cut_statement: Option<usize>,
}

/// Parses from `start` until a statement starts at or after `stop`.
pub(super) fn parse(text: &[u8], start: usize, stop: usize) -> Chunk<'_> {
    let mut parser = Parser {
        text,
        at: start,
        statement: start,
        keywords: HashMap::default(),
        comments: recovery::Comments::default(),
        has_dropped_lower_case: false,
        chunk: Chunk::default(),
    };
    parser.chunk.tape.reserve(stop.saturating_sub(start) / 8);
    loop {
        parser.skip_blanks();
        if parser.at >= stop.min(text.len()) {
            break;
        }
        parser.statement();
    }
    parser.chunk.tape.shrink_to_fit();
    Chunk { covered: start..parser.at, ..parser.chunk }
}

/// The id of the `#` at `offset`. One past the limit reads as the largest number.
pub(super) fn id_at(text: &[u8], offset: usize) -> u64 {
    digits(text, offset + 1).0
}

/// The value of the digits at `start`, and their end.
#[inline]
fn digits(text: &[u8], start: usize) -> (u64, usize) {
    let (mut value, mut at) = (0_u64, start);
    while let Some(digit @ 0..=9) = text.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        value = value.wrapping_mul(10).wrapping_add(digit.into());
        at += 1;
    }
    if at - start > 19 {
        value = std::str::from_utf8(&text[start..at]).ok().and_then(|long| long.parse().ok()).unwrap_or(u64::MAX);
    }
    (value, at)
}

const WORD_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

/// The end of the letters, digits and underscores at `start`.
#[inline]
pub(super) fn word_end(text: &[u8], start: usize) -> usize {
    let rest = text.get(start..).unwrap_or_default();
    start + rest.iter().position(|byte| !WORD_BYTES[usize::from(*byte)]).unwrap_or(rest.len())
}

/// The statement cannot be read. Its fault has been recorded.
struct Broken;

type Parsed<T = ()> = Result<T, Broken>;

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    statement: usize,
    keywords: HashMap<&'a [u8], u32>,
    comments: recovery::Comments,
    /// A keyword in lower case was first met in a broken statement, so known keywords need another look.
    has_dropped_lower_case: bool,
    chunk: Chunk<'a>,
}

impl Parser<'_> {
    fn statement(&mut self) {
        self.statement = self.at;
        let (tokens, faults, instances) = (self.chunk.tape.len(), self.chunk.faults.len(), self.chunk.ids.len());
        let parsed = if self.peek() == b'#' { self.instance() } else { self.unnumbered() };
        if parsed.is_err() {
            self.recover(tokens, faults);
            if self.chunk.ids.len() > instances {
                // The id stays defined, so that references to it are not reported as well.
                self.push(Kind::Unset, self.statement, 0);
            }
        }
    }

    /// Keeps one fault for the broken statement, and moves to the next.
    #[cold]
    fn recover(&mut self, tokens: usize, faults: usize) {
        let next = recovery::next_statement(self.text, self.statement, &mut self.comments);
        let Some(mut fault) = self.chunk.faults.pop() else { return };
        let strings = self.chunk.tape[tokens..].iter().filter(|token| token.kind() == Kind::Text);
        let mut strings = strings.map(|token| token.offset()..token.offset() + token.payload() as usize);
        if let Some(runaway) = strings.rfind(|string| string.contains(&next)) {
            fault.problem = Problem::UnclosedString;
            fault.span = Span::new(runaway);
        }
        let is_cut = next == self.text.len()
            && (self.at >= next || matches!(fault.problem, Problem::UnclosedString | Problem::UnclosedComment));
        fault.span = recovery::within_line(self.text, fault.span, next);
        self.has_dropped_lower_case |=
            self.chunk.lower_case.take_if(|note| note.statement == fault.statement).is_some();
        self.chunk.faults.truncate(faults);
        self.chunk.tape.truncate(tokens);
        if is_cut && !recovery::ends_properly(self.text) {
            self.chunk.cut_statement = Some(self.statement);
        } else {
            self.chunk.faults.push(fault);
        }
        self.at = next;
    }

    #[inline]
    fn instance(&mut self) -> Parsed {
        let id = self.id()?;
        if id == 0 {
            self.note(Problem::ZeroId, self.statement..self.at);
        }
        self.chunk.ids.push(id);
        self.chunk.firsts.push(self.chunk.tape.len() as u32);
        self.expect(b'=', "`=`")?;
        if self.skip_blanks() == b'(' {
            return self.fail(Problem::ComplexInstance, self.at..self.at + 1);
        }
        self.entity()
    }

    fn unnumbered(&mut self) -> Parsed {
        let rest = &self.text[self.at..];
        if [b"<<<<<<<", b"=======", b">>>>>>>", b"|||||||"].iter().any(|marker| rest.starts_with(*marker)) {
            return self.fail(Problem::MergeConflict, self.at..self.at + 7);
        }
        let Some((marker, length)) = recovery::marker(rest) else {
            if !matches!(self.peek(), b'A'..=b'Z' | b'a'..=b'z' | b'!') {
                return self.unexpected("an instance such as `#1=…`");
            }
            let first = self.chunk.tape.len() as u32;
            self.entity()?;
            self.chunk.unnumbered.push(first);
            return Ok(());
        };
        self.at += length;
        self.note_lower_case(self.statement..self.at);
        self.chunk.markers.push((marker, Span::new(self.statement..self.at)));
        let end = self.at;
        if marker == Marker::Data && self.skip_blanks() == b'(' {
            self.list(1)?;
        } else {
            self.at = end;
        }
        self.semicolon()
    }

    #[inline]
    fn entity(&mut self) -> Parsed {
        let keyword = self.keyword("an entity name")?;
        self.push(Kind::Typed, self.statement, keyword);
        if self.skip_blanks() != b'(' {
            return self.unexpected("`(`");
        }
        self.list(1)?;
        self.semicolon()
    }

    #[inline]
    fn semicolon(&mut self) -> Parsed {
        let end = self.at;
        if self.skip_blanks() == b';' {
            self.at += 1;
        } else if self.at >= self.text.len() || recovery::starts_statement(&self.text[self.at..]) {
            self.note(Problem::MissingSemicolon, end - 1..end);
        } else {
            return self.unexpected("`;`");
        }
        Ok(())
    }

    fn list(&mut self, depth: usize) -> Parsed {
        let (start, first) = (self.at, self.chunk.tape.len());
        if depth > limits::NESTING {
            return self.fail(Problem::TooDeep, start..start + 1);
        }
        self.push(Kind::FlatList, start, 0);
        self.at += 1;
        let mut members = 0;
        if self.skip_blanks() != b')' {
            loop {
                self.value(depth)?;
                members += 1;
                match self.skip_blanks() {
                    b',' => self.at += 1,
                    b')' => break,
                    _ => return self.unexpected("`,` or `)`"),
                }
            }
        }
        self.at += 1;
        let inside = self.chunk.tape.len() - first - 1;
        let kind = if inside == members { Kind::FlatList } else { Kind::NestedList };
        self.chunk.tape[first] = Token::new(kind, start, self.size(inside, start)?);
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, depth: usize) -> Parsed {
        let first = self.skip_blanks();
        let start = self.at;
        let (kind, payload) = match first {
            b'#' => (Kind::Reference, self.id()?.min(Token::LARGE.into()) as u32),
            b'$' | b'*' => {
                self.at += 1;
                (if first == b'$' { Kind::Unset } else { Kind::Derived }, 0)
            }
            b'0'..=b'9' | b'-' | b'+' => self.number()?,
            b'(' => return self.list(depth + 1),
            b'\'' => (Kind::Text, self.string()?),
            b'.' => (Kind::Enumeration, self.enumeration()?),
            b'"' => (Kind::Binary, self.binary()?),
            _ => return self.typed(depth + 1),
        };
        self.push(kind, start, payload);
        Ok(())
    }

    fn typed(&mut self, depth: usize) -> Parsed {
        let start = self.at;
        if depth > limits::NESTING {
            return self.fail(Problem::TooDeep, start..start + 1);
        }
        let keyword = self.keyword("a value")?;
        if self.skip_blanks() != b'(' {
            self.at = if self.at < self.text.len() { start } else { self.at };
            return self.unexpected("a value");
        }
        self.at += 1;
        self.push(Kind::Typed, start, keyword);
        self.value(depth)?;
        self.expect(b')', "`)`")
    }

    #[inline(always)]
    fn id(&mut self) -> Parsed<u64> {
        let start = self.at;
        let (id, end) = digits(self.text, start + 1);
        self.at = end;
        if end == start + 1 {
            self.unexpected("the digits of an id")
        } else if id > limits::ID {
            self.fail(Problem::IdTooLarge, start..end)
        } else {
            Ok(id)
        }
    }

    #[inline(always)]
    fn number(&mut self) -> Parsed<(Kind, u32)> {
        let start = self.at;
        let sign = self.peek();
        let whole_start = start + usize::from(sign < b'0');
        let (whole, whole_end) = digits(self.text, whole_start);
        self.at = whole_end;
        let has_point = self.peek() == b'.';
        if has_point {
            self.at += 1;
            self.skip_digits();
        }
        let is_plain = whole_end > whole_start && matches!(self.peek(), b',' | b')');
        let has_exponent = !is_plain && self.number_tail(start, whole_end > whole_start, has_point)?;
        if has_point || has_exponent {
            return Ok((Kind::Real, self.size(self.at - start, start)?));
        }
        Ok((Kind::Integer, if sign == b'-' { Token::LARGE } else { whole.min(Token::LARGE.into()) as u32 }))
    }

    /// Reads an exponent and tells whether there was one. Refuses anything else that clings to a number.
    fn number_tail(&mut self, start: usize, has_digits: bool, has_point: bool) -> Parsed<bool> {
        let mantissa_end = self.at;
        let has_exponent = matches!(self.peek(), b'E' | b'e');
        let mut is_sound = has_digits;
        if has_exponent {
            self.at += 1;
            self.at += usize::from(matches!(self.peek(), b'+' | b'-'));
            is_sound &= self.peek().is_ascii_digit();
            self.skip_digits();
        }
        let end = self.at;
        while WORD_BYTES[usize::from(self.peek())] || matches!(self.peek(), b'.' | b'#' | b'+' | b'-') {
            self.at += 1;
        }
        if !is_sound || self.at > end {
            return self.fail(Problem::MalformedNumber, start..self.at);
        }
        if has_exponent && !has_point {
            self.note(Problem::MalformedNumber, start..end);
        } else if has_exponent {
            self.note_lower_case(mantissa_end..mantissa_end + 1);
        }
        Ok(has_exponent)
    }

    #[inline(always)]
    fn skip_digits(&mut self) {
        while self.peek().is_ascii_digit() {
            self.at += 1;
        }
    }

    fn string(&mut self) -> Parsed<u32> {
        let start = self.at;
        let mut has_escape = false;
        self.at += 1;
        loop {
            let rest = self.text.get(self.at..).unwrap_or_default();
            let Some(plain) = memchr::memchr2(b'\'', b'\\', rest) else {
                return self.fail(Problem::UnclosedString, start..self.text.len());
            };
            has_escape |= rest[plain] == b'\\';
            self.at += plain
                + match rest[plain..] {
                    [b'\'', b'\'', ..] | [b'\\', b'\\', ..] => 2,
                    [b'\'', ..] => break self.at += plain + 1,
                    // The standard lets `\S\` take a single apostrophe. Some writers double it all the same.
                    [_, b'S', b'\\', b'\'', b'\'', next, ..] if !matches!(next, b',' | b')') => 5,
                    [_, b'S', b'\\', ..]
                    | [_, b'X', b'0' | b'2' | b'4', b'\\', ..]
                    | [_, b'P', b'A'..=b'I', b'\\', ..] => 4,
                    [_, b'X', b'\\', ..] => 3,
                    _ => 1,
                };
        }
        let content = &self.text[start + 1..self.at - 1];
        if has_escape && let Some(escape) = string::invalid_escape(content) {
            self.note(Problem::InvalidEscape, start + 1 + escape.start..start + 1 + escape.end);
        }
        if !content.is_ascii() {
            self.note(Problem::RawText, start..self.at);
        }
        self.size(self.at - start, start)
    }

    fn enumeration(&mut self) -> Parsed<u32> {
        let start = self.at;
        self.at += 1;
        if self.peek().is_ascii_digit() {
            return self.fail(Problem::MalformedNumber, start..word_end(self.text, self.at));
        }
        let keyword = self.keyword("an enumeration value")?;
        if self.peek() != b'.' {
            return self.unexpected("`.` to close the enumeration value");
        }
        self.at += 1;
        Ok(keyword)
    }

    fn binary(&mut self) -> Parsed<u32> {
        let start = self.at;
        self.at += 1;
        if !matches!(self.peek(), b'0'..=b'3') {
            return self.unexpected("0 to 3, the number of unused bits");
        }
        while self.peek().is_ascii_hexdigit() || matches!(self.peek(), b'\n' | b'\r') {
            self.at += 1;
        }
        if self.peek() != b'"' {
            return self.unexpected("a hexadecimal digit or `\"`");
        }
        self.at += 1;
        self.size(self.at - start, start)
    }

    #[inline]
    fn keyword(&mut self, expected: &'static str) -> Parsed<u32> {
        let start = self.at;
        if !matches!(self.peek(), b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!') {
            return self.unexpected(expected);
        }
        self.at = word_end(self.text, start + 1);
        let word = &self.text[start..self.at];
        let known = self.keywords.get(word).copied();
        if known.is_none() || self.has_dropped_lower_case {
            self.note_lower_case(start..self.at);
        }
        if let Some(known) = known {
            return Ok(known);
        }
        let number = self.chunk.keywords.len() as u32;
        self.chunk.keywords.push(word);
        self.keywords.insert(word, number);
        Ok(number)
    }

    /// Only a file's first keyword in lower case is reported, and only from a statement that is otherwise sound.
    #[inline]
    fn note_lower_case(&mut self, word: Range<usize>) {
        let has_lower_case = self.text[word.clone()].iter().fold(false, |any, byte| any | (*byte >= b'a'));
        if has_lower_case && self.chunk.lower_case.is_none() {
            self.chunk.lower_case = Some(self.fault(Problem::LowerCase, word));
        }
    }

    /// The current byte, or zero at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.get(self.at).copied().unwrap_or(0)
    }

    /// Moves past white space and closed comments, and gives the byte found.
    #[inline(always)]
    fn skip_blanks(&mut self) -> u8 {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'/' => match self.comments.end(self.text, self.at) {
                    Some(end) => self.at = end,
                    None => return b'/',
                },
                byte => return byte,
            }
        }
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8, expected: &'static str) -> Parsed {
        if self.skip_blanks() != byte {
            return self.unexpected(expected);
        }
        self.at += 1;
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, offset: usize, payload: u32) {
        self.chunk.tape.push(Token::new(kind, offset, payload));
    }

    #[inline(always)]
    fn size(&mut self, size: usize, start: usize) -> Parsed<u32> {
        if size > limits::VALUE_SIZE { self.fail(Problem::ValueTooLarge, start..start + 1) } else { Ok(size as u32) }
    }

    #[cold]
    fn unexpected<T>(&mut self, expected: &'static str) -> Parsed<T> {
        let rest = self.text.get(self.at..).unwrap_or_default();
        if rest.starts_with(b"/*") {
            return self.fail(Problem::UnclosedComment, self.at..self.at + 2);
        }
        let character = rest.iter().skip(1).take(3).take_while(|byte| **byte & 0xC0 == 0x80).count() + 1;
        let end = word_end(self.text, self.at).max(self.at + character);
        self.fail(Problem::Expected(expected), self.at..end.min(self.text.len()))
    }

    #[cold]
    fn fail<T>(&mut self, problem: Problem, range: Range<usize>) -> Parsed<T> {
        self.note(problem, range);
        Err(Broken)
    }

    /// Records a fault that does not stop the statement from being read.
    #[cold]
    fn note(&mut self, problem: Problem, range: Range<usize>) {
        self.chunk.faults.push(self.fault(problem, range));
    }

    fn fault(&self, problem: Problem, range: Range<usize>) -> Fault {
        Fault { problem, span: Span::new(range), statement: Some(self.statement as u32) }
    }
}
