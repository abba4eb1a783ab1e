//! Every index of a triangulated face set must lie within its point list.

use super::{PLACES_SHOWN, and_more, report_places};
use crate::finding::Findings;
use crate::model::{Instance, Value};
use crate::rules::Rule;
use crate::schema::Attribute;
use crate::semantic::faces::UNUSABLE;
use crate::words::grouped;

/// Gives the triangles as indexes into the point list, from 0.
pub(super) fn check<'m>(set: Instance<'m>, point_count: usize, findings: &mut Findings) -> Vec<[u32; 3]> {
    let mut outside = Outside::default();
    let through: Option<Vec<Option<u32>>> = Some(set.get(Attribute::PnIndex))
        .filter(|list| list.count().is_some())
        .map(|list| list.items().map(|index| outside.index(index, point_count, "the point list")).collect());
    let triangle = |triangle: Value<'m>| {
        let (mut corners, mut count) = (UNUSABLE, 0);
        for index in triangle.items() {
            let corner = match &through {
                Some(through) => {
                    outside.index(index, through.len(), "PnIndex").and_then(|index| through[index as usize])
                }
                None => outside.index(index, point_count, "the point list"),
            };
            if let Some((slot, corner)) = corners.get_mut(count).zip(corner) {
                *slot = corner;
            }
            count += 1;
        }
        if count != 3 || corners.contains(&u32::MAX) { UNUSABLE } else { corners }
    };
    let triangles = set.get(Attribute::CoordIndex).items().map(triangle).collect();
    outside.report(set, findings);
    triangles
}

#[derive(Default)]
struct Outside<'m> {
    /// How many indices were looked at, and the numbers of those among them that are outside.
    seen: usize,
    positions: Vec<usize>,
    /// The first few, each with the length and name of the list that it misses.
    first: Vec<(Value<'m>, usize, &'static str)>,
}

impl<'m> Outside<'m> {
    /// From 0. What is no integer at all is for the schema checks to report.
    #[inline]
    fn index(&mut self, index: Value<'m>, length: usize, list: &'static str) -> Option<u32> {
        let number = index.integer()?;
        self.seen += 1;
        if (1..=length as i64).contains(&number) {
            return Some(number as u32 - 1);
        }
        self.positions.push(self.seen);
        self.first.extend((self.positions.len() <= PLACES_SHOWN).then_some((index, length, list)));
        None
    }

    fn report(&self, set: Instance, findings: &mut Findings) {
        let Some((index, length, list)) = self.first.first() else { return };
        let more = and_more(self.positions.len(), ["is", "are"]);
        let message =
            format!("index {} is outside {list}, which runs from 1 to {}{more}", index.describe(), grouped(*length));
        let places = self.first.iter().map(|(index, ..)| ((*index).into(), "this index too".into()));
        let Some(draft) = report_places(findings, Rule::TIN_INDEX_RANGE, places, message) else { return };
        draft.standing_for(self.positions.iter().copied());
        if index.integer() == Some(0) {
            draft.help("indices count from 1; if the exporter counted from 0, every triangle uses the wrong points");
        }
        if let Some(points) = set.get(Attribute::Coordinates).instance() {
            draft.related(points, "the point list");
        }
    }
}
