//! Reads the points and lines that a survey annotation shows.

use glam::{DAffine3, DVec3};

use crate::model::{Instance, Place, Unplaced, Value, mapped_item_transform};
use crate::schema::{Attribute, Entity, TypeName};

/// How deep items may hold items. A circle ends here.
const DEPTH: usize = 32;

/// Why an annotation, or a part of it, takes no part in a facetation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Unplaced(Unplaced),
    NoShape,
    NoHeight,
    TooLarge,
}

/// A point in the annotation's object coordinates.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub at: DVec3,
    pub place: Place,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Point,
    /// The first vertex of a line.
    Start,
    /// A vertex joined to the mark before it.
    Next,
}

/// It is kept from one annotation to the next, so that a million of them need no million allocations.
#[derive(Default)]
pub(super) struct Reader {
    pub marks: Vec<Mark>,
    pub lines: usize,
    pub tolerance: f64,
    pub allowance: usize,
}

type Read = Result<(), Gap>;

const UNREADABLE: Gap = Gap::Unplaced(Unplaced::Unreadable);

impl Reader {
    /// Reads the first representation that has 3D positions, trying `Annotation` first, since the others show the same
    /// thing again. On an error, `marks` holds what could be read.
    pub fn read(&mut self, annotation: Instance) -> Read {
        let representations = annotation.get(Attribute::Representation).get(Attribute::Representations).instances();
        let is_annotation = |shape: &Instance| {
            shape.get(Attribute::RepresentationIdentifier).node().and_then(|name| name.raw_text())
                == Some(b"Annotation")
        };
        let mut outcome = Err(Gap::NoShape);
        self.lines = 0;
        self.marks.clear();
        for shape in
            representations.clone().filter(is_annotation).chain(representations.filter(|shape| !is_annotation(shape)))
        {
            self.tolerance = shape.precision();
            outcome = self.items(shape.get(Attribute::Items), DAffine3::IDENTITY, 0);
            if !self.marks.is_empty() {
                break;
            }
        }
        outcome
    }

    fn items(&mut self, items: Value, frame: DAffine3, depth: usize) -> Read {
        let mut outcome = Ok(());
        for item in items.items() {
            self.spend()?;
            outcome = outcome.and(item.instance().ok_or(UNREADABLE).and_then(|item| self.item(item, frame, depth + 1)));
        }
        outcome
    }

    fn item(&mut self, item: Instance, frame: DAffine3, depth: usize) -> Read {
        if depth > DEPTH {
            return Err(Gap::TooLarge);
        }
        match item.entity() {
            Entity::IfcCartesianPoint => self.mark(item.get(Attribute::Coordinates), item.into(), Role::Point, frame),
            Entity::IfcCartesianPointList2D => Err(Gap::NoHeight),
            Entity::IfcCartesianPointList3D => item
                .get(Attribute::CoordList)
                .items()
                .try_for_each(|point| self.mark(point, point.into(), Role::Point, frame)),
            Entity::IfcGeometricSet | Entity::IfcGeometricCurveSet => {
                self.items(item.get(Attribute::Elements), frame, depth)
            }
            Entity::IfcMappedItem => {
                let items =
                    item.get(Attribute::MappingSource).get(Attribute::MappedRepresentation).get(Attribute::Items);
                self.items(items, frame * mapped_item_transform(item).ok_or(UNREADABLE)?, depth)
            }
            _ => {
                let before = self.marks.len();
                let outcome = self.curve(item, frame, depth);
                self.lines += usize::from(self.marks.len() > before);
                outcome
            }
        }
    }

    fn curve(&mut self, curve: Instance, frame: DAffine3, depth: usize) -> Read {
        self.spend()?;
        match curve.entity() {
            _ if depth > DEPTH => Err(Gap::TooLarge),
            Entity::IfcPolyline => self.line(
                curve.get(Attribute::Points).items().map(|vertex| (vertex.get(Attribute::Coordinates), vertex)),
                frame,
            ),
            Entity::IfcIndexedPolyCurve => self.indexed_curve(curve, frame),
            Entity::IfcCompositeCurve => {
                let segment = |outcome: Read, segment: Instance| {
                    let parent = segment
                        .of(Entity::IfcCompositeCurveSegment)
                        .ok_or(Gap::Unplaced(Unplaced::Through(segment.entity())));
                    let parent =
                        parent.and_then(|segment| segment.get(Attribute::ParentCurve).instance().ok_or(UNREADABLE));
                    outcome.and(parent.and_then(|parent| self.curve(parent, frame, depth + 1)))
                };
                curve.get(Attribute::Segments).instances().fold(Ok(()), segment)
            }
            other => Err(Gap::Unplaced(Unplaced::Through(other))),
        }
    }

    /// An arc is taken as the two chords through its three surveyed points.
    fn indexed_curve(&mut self, curve: Instance, frame: DAffine3) -> Read {
        let (points, segments) =
            (curve.get(Attribute::Points).get(Attribute::CoordList), curve.get(Attribute::Segments));
        if !segments.exists() {
            return self.line(points.items().map(|point| (point, point)), frame);
        }
        let points: Vec<Value> = points.items().collect();
        self.allowance = self.allowance.checked_sub(points.len()).ok_or(Gap::TooLarge)?;
        for segment in segments.items() {
            if !matches!(segment.type_name(), Some(TypeName::IfcLineIndex | TypeName::IfcArcIndex)) {
                return Err(UNREADABLE);
            }
            let point = |index: Value| points.get(index.as_position()?).map(|point| (*point, *point));
            self.line(segment.items().map(point).collect::<Option<Vec<_>>>().ok_or(UNREADABLE)?.into_iter(), frame)?;
        }
        Ok(())
    }

    /// Each vertex is its coordinates and the value that stands for it.
    fn line<'m>(&mut self, vertices: impl Iterator<Item = (Value<'m>, Value<'m>)>, frame: DAffine3) -> Read {
        let mut roles = std::iter::once(Role::Start).chain(std::iter::repeat(Role::Next)).zip(vertices);
        roles.try_for_each(|(role, (coordinates, vertex))| self.mark(coordinates, vertex.into(), role, frame))
    }

    fn mark(&mut self, coordinates: Value, place: Place, role: Role, frame: DAffine3) -> Read {
        self.spend()?;
        let (at, 3) = coordinates.coordinates().ok_or(UNREADABLE)? else { return Err(Gap::NoHeight) };
        self.marks.push(Mark { at: frame.transform_point3(at), place, role });
        Ok(())
    }

    fn spend(&mut self) -> Read {
        self.allowance = self.allowance.checked_sub(1).ok_or(Gap::TooLarge)?;
        Ok(())
    }
}
