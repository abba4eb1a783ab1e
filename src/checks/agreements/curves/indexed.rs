//! The segments of an indexed curve have length, and its arcs are bent.

use std::cell::OnceCell;

use glam::DVec3;

use super::{PointReader, Precisions, and_more, nearness};
use crate::finding::Findings;
use crate::model::{Instance, Place, Value};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity, TypeName};
use crate::settings::Settings;

/// A point, and its index as the file counts it.
#[derive(Clone, Copy)]
struct Vertex {
    index: usize,
    at: DVec3,
}

/// Two consecutive points that some context of the model would not tell apart.
struct Gap {
    distance: f64,
    indices: [usize; 2],
    /// Where a segment names the second. A curve without segments has no such place.
    place: Option<Place>,
}

/// Checks all curves on one point list, so that a list that many share is read once.
pub fn check(
    list: Instance,
    reader: &mut PointReader,
    precisions: &Precisions,
    settings: &Settings,
    findings: &mut Findings,
) {
    let mut curves = list.referrers(Entity::IfcIndexedPolyCurve, Attribute::Points).peekable();
    if curves.peek().is_none() {
        return;
    }
    let reports_gaps = settings.is_on(Rule::GEOMETRY_COINCIDENT_POINTS);
    let points = reader.listed(list.get(Attribute::CoordList));
    let gaps_in_list = OnceCell::new();
    for curve in curves {
        let checker = Checker { curve, points, precisions, reports_gaps };
        if curve.get(Attribute::Segments).exists() {
            checker.report_gaps(&checker.gaps_in_segments(), findings);
            checker.check_arcs(findings);
        } else {
            checker.report_gaps(gaps_in_list.get_or_init(|| checker.gaps_in_list()), findings);
        }
    }
}

struct Checker<'a, 'm> {
    curve: Instance<'m>,
    points: &'a [DVec3],
    precisions: &'a Precisions<'a>,
    reports_gaps: bool,
}

impl<'m> Checker<'_, 'm> {
    fn segments(&self) -> impl Iterator<Item = Value<'m>> {
        self.curve.get(Attribute::Segments).items()
    }

    fn vertex(&self, index: Value) -> Option<Vertex> {
        let position = index.as_position()?;
        Some(Vertex { index: position + 1, at: *self.points.get(position)? })
    }

    fn merges(&self, distance: f64) -> bool {
        self.precisions.merges(self.curve, distance)
    }

    fn gaps_in_list(&self) -> Vec<Gap> {
        let vertices = || self.points.iter().zip(1..).map(|(at, index)| Vertex { index, at: *at });
        self.narrowest_first(vertices().zip(vertices().skip(1)).map(|(from, to)| (from, to, None)))
    }

    fn gaps_in_segments(&self) -> Vec<Gap> {
        let steps = self.segments().flat_map(|segment| segment.items().zip(segment.items().skip(1)));
        self.narrowest_first(
            steps.filter_map(|(from, to)| Some((self.vertex(from)?, self.vertex(to)?, Some(to.into())))),
        )
    }

    fn narrowest_first(&self, steps: impl Iterator<Item = (Vertex, Vertex, Option<Place>)>) -> Vec<Gap> {
        let gaps = steps.map(|(from, to, place)| Gap {
            distance: from.at.distance(to.at),
            indices: [from.index, to.index],
            place,
        });
        let mut gaps: Vec<Gap> = gaps.filter(|gap| gap.distance < self.precisions.coarsest).collect();
        gaps.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        gaps
    }

    fn report_gaps(&self, gaps: &[Gap], findings: &mut Findings) {
        let count = gaps.partition_point(|gap| self.merges(gap.distance));
        let Some(Gap { distance, indices: [from, to], place }) = gaps[..count].first() else { return };
        let list = self.curve.get(Attribute::Points);
        let fault = match from == to {
            true => format!("the curve names point {to} twice in a row"),
            false => format!("the consecutive points {from} and {to} {}", nearness(self.curve.model(), *distance)),
        };
        let message = fault + &and_more(count, "such place");
        let draft = findings.add(Rule::GEOMETRY_COINCIDENT_POINTS, place.unwrap_or(list.into()), message);
        draft.related(list.get(Attribute::CoordList).owner(), "the point list").standing_for([count]);
    }

    fn check_arcs(&self, findings: &mut Findings) {
        let arcs = self.segments().filter(|segment| segment.type_name() == Some(TypeName::IfcArcIndex));
        let mut straight = arcs.filter_map(|arc| Some((arc, self.straightness(arc)?)));
        let Some((arc, ([start, middle, end], height))) = straight.next() else { return };
        let fault = match height {
            None => "ends where it starts".into(),
            Some(0.0) => "is a straight line".into(),
            Some(height) => {
                format!("is bent by {}, less than the context's precision", self.curve.model().units().length(height))
            }
        };
        let count = 1 + straight.count();
        let message =
            format!("the arc through points {start}, {middle} and {end} {fault}{}", and_more(count, "such arc"));
        findings.add(Rule::GEOMETRY_STRAIGHT_ARC, arc, message).standing_for([count]);
    }

    /// Of an arc that defines no circle: its indices, and how far its middle lies from its chord, if it has one.
    fn straightness(&self, arc: Value) -> Option<([usize; 3], Option<f64>)> {
        let [start, middle, end] = [0, 1, 2].map(|position| self.vertex(arc.item(position)));
        let (start, middle, end) = (start?, middle?, end.filter(|_| arc.count() == Some(3))?);
        let (chord, rise) = (end.at - start.at, middle.at - start.at);
        let height = (!self.merges(chord.length())).then(|| rise.cross(chord).length() / chord.length());
        let has_gap = || self.merges(rise.length()) || self.merges(middle.at.distance(end.at));
        let is_straight = height.is_none_or(|height| self.merges(height));
        (is_straight && !(self.reports_gaps && has_gap())).then_some(([start.index, middle.index, end.index], height))
    }
}
