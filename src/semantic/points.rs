//! Reads the points of one curve after another. An unreadable point is NaN, which is near to nothing.

use glam::DVec3;

use crate::model::{Instance, Value};
use crate::schema::Attribute;
use crate::step::RecordIndex;

/// Faces that share a corner stand near each other in a file, and parsing its numbers is most of the work.
const REMEMBERED: usize = 1024;

#[derive(Default)]
pub struct PointReader {
    points: Vec<DVec3>,
    /// The latest point for each remainder of its record.
    recent: Vec<Option<(RecordIndex, DVec3)>>,
}

impl PointReader {
    /// From a list of lists of numbers.
    pub fn listed(&mut self, list: Value) -> &[DVec3] {
        self.points.clear();
        self.points.extend(list.items().map(position));
        &self.points
    }

    /// From a list of references to IfcCartesianPoint.
    pub fn referred(&mut self, vertices: Value) -> &[DVec3] {
        self.recent.resize(REMEMBERED, None);
        self.points.clear();
        self.points.extend(vertices.items().map(|vertex| {
            let Some(point) = vertex.instance() else { return DVec3::NAN };
            match &mut self.recent[point.record().get() % REMEMBERED] {
                Some((record, at)) if *record == point.record() => *at,
                slot => slot.insert((point.record(), position(point.get(Attribute::Coordinates)))).1,
            }
        }));
        &self.points
    }
}

fn position(coordinates: Value) -> DVec3 {
    coordinates.coordinates().map_or(DVec3::NAN, |(at, _)| at)
}

/// Up to `most` vertices of a point, a line or a mesh, in its own coordinates.
pub fn first_vertices(item: Instance, most: usize) -> Vec<DVec3> {
    /// How many instances are looked at. A cycle ends here.
    const LOOKS: usize = 64;
    let (mut vertices, mut open) = (vec![], vec![item]);
    for _ in 0..LOOKS {
        let Some(part) = open.pop().filter(|_| vertices.len() < most) else { break };
        let listed = part.get(Attribute::CoordList).items().take(most).chain([part.get(Attribute::Coordinates)]);
        vertices.extend(listed.filter_map(|point| Some(point.coordinates()?.0)));
        for name in [Attribute::Points, Attribute::Coordinates, Attribute::Segments, Attribute::ParentCurve] {
            open.extend(part.get(name).walk().take(most + 1).filter_map(Value::instance));
        }
    }
    vertices.truncate(most);
    vertices
}
