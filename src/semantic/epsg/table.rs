//! The tables in `rules/epsg/`. A row is found by bisecting the text, so nothing is loaded.

use std::cmp::Ordering;

/// Lines of fields between `|`, sorted by the number in the first.
#[derive(Clone, Copy)]
pub(super) struct Table(&'static str);

pub(super) const SYSTEMS: Table = Table(include_str!("../../../rules/epsg/systems.txt"));
pub(super) const BASES: Table = Table(include_str!("../../../rules/epsg/bases.txt"));
pub(super) const PROJECTIONS: Table = Table(include_str!("../../../rules/epsg/projections.txt"));
pub(super) const AREAS: Table = Table(include_str!("../../../rules/epsg/areas.txt"));
pub(super) const UNITS: Table = Table(include_str!("../../../rules/epsg/units.txt"));
pub(super) const DATUMS: Table = Table(include_str!("../../../rules/epsg/datums.txt"));

#[derive(Debug, Clone, Copy)]
pub(super) struct Row(&'static str);

impl Table {
    pub fn row(self, key: u32) -> Option<Row> {
        let mut text = self.0;
        while !text.is_empty() {
            let start = memchr::memrchr(b'\n', &text.as_bytes()[..text.len() / 2]).map_or(0, |end| end + 1);
            let (line, after) = text[start..].split_once('\n').unwrap_or((&text[start..], ""));
            let row = Row(line.trim_end());
            text = match row.key()?.cmp(&key) {
                Ordering::Equal => return Some(row),
                Ordering::Less => after,
                Ordering::Greater => &text[..start],
            };
        }
        None
    }

    pub fn rows(self) -> impl Iterator<Item = Row> {
        self.0.lines().map(Row)
    }
}

impl Row {
    pub fn key(self) -> Option<u32> {
        self.field(0).parse().ok()
    }

    /// Empty fields at the end of a row are left out.
    pub fn field(self, index: usize) -> &'static str {
        self.0.split('|').nth(index).unwrap_or_default()
    }

    /// The keys in a field that leads to other rows.
    pub fn keys(self, index: usize) -> impl Iterator<Item = u32> {
        self.field(index).split(' ').filter_map(|key| key.parse().ok())
    }
}
