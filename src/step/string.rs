//! The escapes of STEP strings.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use encoding_rs::Encoding;

/// The text between a string's apostrophes. One with an invalid escape is read as typed.
pub fn read(content: &[u8]) -> Cow<'_, str> {
    if !content.iter().fold(false, |any, byte| any | matches!(byte, b'\\' | b'\'' | ..=b'\r')) {
        return super::decode(content);
    }
    unescape(content).unwrap_or_else(|_| super::decode(content).replace("''", "'").replace(['\n', '\r'], "")).into()
}

/// The first invalid escape.
pub(super) fn invalid_escape(content: &[u8]) -> Option<Range<usize>> {
    unescape(content).err()
}

/// Spells text as the content of a string, in ASCII.
pub fn escape(text: &str) -> String {
    let mut spelt = String::with_capacity(text.len());
    let mut open_width = 0;
    for character in text.chars() {
        let width = match character {
            ' '..='~' => 0,
            '\0'..='\u{FFFF}' => 4,
            _ => 8,
        };
        if width != open_width {
            spelt.push_str(if open_width > 0 { "\\X0\\" } else { "" });
            spelt.push_str(["", "\\X2\\", "\\X4\\"][width / 4]);
            open_width = width;
        }
        match character {
            '\'' | '\\' => spelt.extend([character; 2]),
            _ if width == 0 => spelt.push(character),
            _ => _ = write!(spelt, "{:0width$X}", character as u32),
        }
    }
    spelt + if open_width > 0 { "\\X0\\" } else { "" }
}

fn unescape(content: &[u8]) -> Result<String, Range<usize>> {
    if memchr::memchr2(b'\n', b'\r', content).is_some() {
        // Line ends are no part of a string, and writers that wrap lines break even inside an escape.
        let joined: Vec<u8> = content.iter().copied().filter(|byte| !matches!(byte, b'\n' | b'\r')).collect();
        return unescape(&joined).map_err(|_| 0..content.len());
    }
    let mut text = String::with_capacity(content.len());
    let mut page = None;
    let mut rest = content;
    while let Some(plain) = memchr::memchr2(b'\\', b'\'', rest) {
        text.push_str(&super::decode(&rest[..plain]));
        rest = &rest[plain..];
        let start = content.len() - rest.len();
        let length = if rest[0] == b'\'' {
            text.push('\'');
            1 + usize::from(rest.get(1) == Some(&b'\''))
        } else {
            directive(rest, &mut page, &mut text).ok_or(start..start + 1)?
        };
        rest = &rest[length..];
    }
    text.push_str(&super::decode(rest));
    Ok(text)
}

/// Appends what the backslash sequence at the start of `rest` stands for, and gives its length.
fn directive(rest: &[u8], page: &mut Option<&'static Encoding>, text: &mut String) -> Option<usize> {
    match *rest {
        [_, b'\\', ..] => {
            text.push('\\');
            Some(2)
        }
        [_, b'S', b'\\', low @ b' '..=b'~', ..] => {
            match page {
                Some(page) => text.push_str(&page.decode_without_bom_handling(&[low + 128]).0),
                None => text.push(char::from(low + 128)),
            }
            Some(if rest[3..].starts_with(b"''") { 5 } else { 4 })
        }
        [_, b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *page = Encoding::for_label(format!("iso-8859-{}", letter - b'A' + 1).as_bytes());
            Some(4)
        }
        [_, b'X', b'\\', high, low, ..] => {
            text.push(char::from_u32(hexadecimal(&[high, low])?)?);
            Some(5)
        }
        [_, b'X', size @ (b'2' | b'4'), b'\\', ..] => {
            let width = if size == b'2' { 4 } else { 8 };
            let digits = &rest[4..4 + memchr::memchr(b'\\', &rest[4..])?];
            if digits.is_empty()
                || !digits.len().is_multiple_of(width)
                || !rest[4 + digits.len()..].starts_with(b"\\X0\\")
            {
                return None;
            }
            let codes = digits.chunks(width).map(hexadecimal).collect::<Option<Vec<u32>>>()?;
            if width == 4 {
                let units = char::decode_utf16(codes.into_iter().map(|code| code as u16));
                text.extend(units.map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)));
            } else {
                text.push_str(&codes.into_iter().map(char::from_u32).collect::<Option<String>>()?);
            }
            Some(digits.len() + 8)
        }
        _ => None,
    }
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |value, digit| Some(value << 4 | char::from(*digit).to_digit(16)?))
}
