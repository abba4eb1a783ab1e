//! Cuts a text into rows and cells, whatever separates them, and reads numbers as any country writes them.

/// In the order in which they are preferred. A space stands for any run of blanks.
const SEPARATORS: [u8; 6] = *b"\t;|, :";
/// So many lines tell the separator.
const TRIED: usize = 200;

pub(super) struct Row {
    /// From 1.
    pub line: usize,
    /// Where it starts in the text.
    pub offset: usize,
    pub cells: Vec<String>,
    /// One for each cell.
    numbers: Vec<Option<f64>>,
    pub is_comment: bool,
}

impl Row {
    pub fn number(&self, column: usize) -> Option<f64> {
        *self.numbers.get(column)?
    }

    /// Whether a cell is a number that is written with decimals.
    pub fn has_decimals(&self, column: usize) -> bool {
        self.number(column).is_some() && self.cells[column].contains(['.', ','])
    }

    pub fn number_count(&self) -> usize {
        self.numbers.iter().flatten().count()
    }
}

/// The rows that are not blank. Comments are dropped, except those above the first point, since one may be the header.
pub(super) fn rows(text: &str) -> Vec<Row> {
    // Tabs that only line the columns up leave empty cells in some rows, so the rows have to be alike.
    let points = |separator: &u8| {
        let rows = split(text, *separator).take(TRIED).filter(|row| row.number_count() >= 3);
        let first_three =
            |row: Row| (0..row.cells.len()).filter(|column| row.number(*column).is_some()).take(3).collect();
        let mut layouts: Vec<Vec<usize>> = rows.map(first_three).collect();
        layouts.sort_unstable();
        layouts.chunk_by(|a, b| a == b).map(<[_]>::len).max()
    };
    // Of equally good ones, the last is taken.
    let separator = SEPARATORS.into_iter().rev().max_by_key(points).unwrap_or(b',');
    let mut rows: Vec<Row> = split(text, separator).collect();
    let first = rows.iter().find(|row| row.number_count() >= 3).map_or(0, |row| row.line);
    rows.retain(|row| !row.is_comment || row.line < first);
    rows
}

fn split(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).buffer_capacity(256);
    let lines = text
        .split('\n')
        .zip(1..)
        .scan(0, |offset, (text, line)| Some((text, line, std::mem::replace(offset, *offset + text.len() + 1))));
    lines.filter_map(move |(text, line, offset)| {
        let comment = text.trim_start().strip_prefix('#').or_else(|| text.trim_start().strip_prefix("//"));
        let text = comment.unwrap_or(text);
        let cells: Vec<String> = match separator {
            b' ' => text.split_ascii_whitespace().map(|cell| cell.trim_matches('"').into()).collect(),
            _ if text.contains('"') => reader
                .from_reader(text.as_bytes())
                .records()
                .next()?
                .ok()?
                .iter()
                .map(|cell| cell.trim().trim_matches('"').into())
                .collect(),
            _ => text.split(char::from(separator)).map(|cell| cell.trim().into()).collect(),
        };
        let numbers = cells.iter().map(|cell| number(cell, separator).filter(|_| comment.is_none())).collect();
        let is_blank = cells.iter().all(String::is_empty);
        (!is_blank).then_some(Row { line, offset, cells, numbers, is_comment: comment.is_some() })
    })
}

/// Such as `412331.2`, `412331,2`, `412.331,2`, `412'331.2` or `88.41 m`.
fn number(cell: &str, separator: u8) -> Option<f64> {
    let cell = cell.strip_suffix('m').unwrap_or(cell).trim_end();
    // Cut at its commas, a line with blanks and decimal commas would seem to have numbers with blanks in them.
    let is_grouping =
        |letter: char| matches!(letter, '\'' | '’' | '\u{A0}' | '\u{202F}') || letter == ' ' && separator != b',';
    let decimal_mark =
        cell.chars().rev().find(|letter| matches!(letter, '.' | ',')).filter(|mark| cell.matches(*mark).count() == 1);
    let plain = cell.chars().filter_map(|letter| match letter {
        _ if Some(letter) == decimal_mark => Some('.'),
        '−' => Some('-'),
        '.' | ',' => None,
        _ => Some(letter).filter(|letter| !is_grouping(*letter)),
    });
    let mut groups =
        cell.split(|letter| is_grouping(letter) || matches!(letter, '.' | ',') && Some(letter) != decimal_mark).skip(1);
    // That keeps a date from being a number.
    let is_grouped_by_three = groups.all(|group| group.bytes().take_while(u8::is_ascii_digit).count() == 3);
    plain.collect::<String>().parse().ok().filter(|number: &f64| number.is_finite() && is_grouped_by_three)
}
