//! What stands under the cursor. It is read from the text, so that a half-typed statement serves as well as any.

use std::ops::Range;

use crate::fix::lexer::{Lexeme, lexemes};
use crate::step::{File, RecordIndex, Span};

pub struct Cursor {
    pub record: RecordIndex,
    pub lexeme: Lexeme,
    pub span: Span,
    /// For each bracket that is open, the number of values before this one. The first counts attributes.
    pub path: Vec<usize>,
}

impl Cursor {
    /// A cursor on a comma or a closing bracket is on the value that it touches.
    pub fn at(file: &File, offset: usize) -> Option<Self> {
        let record = file.record_before(offset)?;
        let (mut path, mut touched) = (vec![], None);
        for (lexeme, span) in lexemes(file.text(), stretch(file, record)) {
            if span.start as usize > offset {
                break;
            }
            if span.end as usize >= offset {
                let is_punctuation = matches!(lexeme, Lexeme::Sign(b',' | b'(' | b')' | b'=' | b';'));
                if !is_punctuation || touched.is_none() && span.end as usize > offset {
                    touched = Some(Self { record, lexeme, span, path: path.clone() });
                }
            }
            match (lexeme, path.last_mut()) {
                (Lexeme::Sign(b'('), _) => path.push(0),
                (Lexeme::Sign(b')'), _) => _ = path.pop(),
                (Lexeme::Sign(b','), Some(before)) => *before += 1,
                (Lexeme::Sign(b';'), _) => break,
                _ => {}
            }
        }
        touched
    }

    pub fn id(&self) -> Option<u64> {
        match self.lexeme {
            Lexeme::Id(id) => Some(id),
            _ => None,
        }
    }
}

/// The [`stretch`] of every record.
pub fn stretches<'f>(file: &'f File) -> impl Iterator<Item = Range<usize>> + 'f {
    let starts = || file.records().map(|record| file.head(record).offset());
    let ends = starts().skip(1).chain([file.text().len()]);
    starts().zip(ends).map(|(start, end)| start..end)
}

/// The text from the start of a record to that of the next.
pub fn stretch(file: &File, record: RecordIndex) -> Range<usize> {
    let next = file.records().find(|next| *next > record);
    file.head(record).offset()..next.map_or(file.text().len(), |next| file.head(next).offset())
}

/// The record that defines an id. Of several, the first holds.
pub fn defining(file: &File, id: u64) -> Option<RecordIndex> {
    file.records().find(|record| file.id(*record) == id)
}
