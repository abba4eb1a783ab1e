//! Roughly where a model's surveys and terrain meshes lie, from a few points of each.

use glam::{DAffine3, DVec3};

use crate::model::{Instance, Model, Placements, Value, mapped_item_transform};
use crate::schema::{Attribute, Entity};
use crate::template::{Engine, Templates, Verdict};

/// How many points of one shape are read.
const POINTS: usize = 15;
/// How many items of one shape are looked at. A circle of mapped items ends here.
const ITEMS: usize = 128;
/// How many survey annotations are read, evenly spread.
const ANNOTATIONS: usize = 255;

pub struct Sample<'m> {
    pub product: Instance<'m>,
    pub representation: Option<Instance<'m>>,
    /// In world coordinates.
    pub position: DVec3,
}

/// One for each site survey and terrain mesh, and one for all survey annotations.
pub fn surveys<'m>(model: &'m Model<'m>, templates: &'m Templates) -> Vec<Sample<'m>> {
    let (mut engine, mut placements) = (Engine::new(model, templates), Placements::default());
    let mut sample = |product, representation| Sample::of(product, representation, &mut placements);
    let shapes = [engine.select("Survey Points Geometry", "Survey"), engine.select("Terrain Geometry", "Terrain")];
    let mut samples: Vec<Sample> =
        shapes.into_iter().flatten().filter_map(|(product, shape)| sample(product, Some(shape))).collect();

    let Some(template) = templates.named("Survey Annotation") else { return samples };
    let annotations = engine.roots(template);
    let annotations: Vec<_> = annotations.filter(|root| engine.verdict(template, *root) == Verdict::Holds).collect();
    let of_annotations = annotations.iter().step_by(annotations.len() / ANNOTATIONS + 1).filter_map(|annotation| {
        sample(
            *annotation,
            annotation.get(Attribute::Representation).get(Attribute::Representations).item(0).instance(),
        )
    });
    samples.extend(median(of_annotations.collect(), |sample| sample.position));
    samples
}

impl<'m> Sample<'m> {
    /// A product without a shape lies where it is placed.
    fn of(product: Instance<'m>, representation: Option<Instance<'m>>, placements: &mut Placements) -> Option<Self> {
        let world = placements.world(product).ok()?;
        let position = match representation {
            Some(shape) => median(first_points(shape, world), |point| *point)?,
            None => product.get(Attribute::ObjectPlacement).exists().then_some(world.translation)?,
        };
        position.is_finite().then_some(Self { product, representation, position })
    }
}

/// The middle one by distance from the origin in plan, or the nearer of the two.
fn median<T>(mut things: Vec<T>, position: impl Fn(&T) -> DVec3) -> Option<T> {
    let distance = |thing: &T| position(thing).truncate().length();
    things.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let middle = things.len().checked_sub(1)? / 2;
    things.into_iter().nth(middle)
}

fn first_points(shape: Instance, world: DAffine3) -> Vec<DVec3> {
    let (mut points, mut open) = (vec![], vec![(shape, world)]);
    for _ in 0..ITEMS {
        let Some((item, mut frame)) = open.pop().filter(|_| points.len() < POINTS) else { break };
        let place = move |point: Value| Some(frame.transform_point3(point.coordinates()?.0));
        match item.entity() {
            Entity::IfcCartesianPoint => points.extend(place(item.get(Attribute::Coordinates))),
            _ if item.is_a(Entity::IfcCartesianPointList) => {
                points.extend(item.get(Attribute::CoordList).items().take(POINTS).filter_map(place));
            }
            Entity::IfcMappedItem => {
                let Some(transform) = mapped_item_transform(item) else { continue };
                frame *= transform;
            }
            _ => {}
        }
        for parts in PARTS.map(|attribute| item.get(attribute)) {
            let parts = parts.items().take(POINTS).chain([parts]).filter_map(Value::instance);
            open.extend(parts.map(|part| (part, frame)));
        }
    }
    points
}

/// The attributes that lead from a shape to the points of sets, lines and meshes.
const PARTS: [Attribute; 8] = [
    Attribute::Items,
    Attribute::Elements,
    Attribute::Points,
    Attribute::Coordinates,
    Attribute::Segments,
    Attribute::ParentCurve,
    Attribute::MappingSource,
    Attribute::MappedRepresentation,
];
