//! Roughly where a model's surveys and terrain meshes lie, from a few points of each.

use glam::{DAffine3, DVec3};

use crate::model::{Instance, Model};
use crate::rules::title;
use crate::schema::Attribute;
use crate::semantic::placement::Placements;
use crate::semantic::points::first_vertices;
use crate::semantic::shape::{self, Budget, Unresolved};
use crate::template::{Engine, Templates, Verdict};

/// How many points of one shape are read.
const POINTS: usize = 15;
/// How many items of one shape are looked at.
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
    let shapes =
        [engine.select(title::SURVEY_POINTS_GEOMETRY, "Survey"), engine.select(title::TERRAIN_GEOMETRY, "Terrain")];
    let mut samples: Vec<Sample> =
        shapes.into_iter().flatten().filter_map(|(product, shape)| sample(product, Some(shape))).collect();

    let Some(template) = templates.named(title::SURVEY_ANNOTATION) else { return samples };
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

fn first_points(representation: Instance, world: DAffine3) -> Vec<DVec3> {
    let mut points = vec![];
    // The walk ends when its budget does.
    _ = shape::walk(representation, &mut Budget(ITEMS), &mut |item, _| {
        let frame = world * item.frame.ok_or(Unresolved::Unreadable)?;
        let vertices = first_vertices(item.instance, POINTS.saturating_sub(points.len()));
        points.extend(vertices.into_iter().map(|vertex| frame.transform_point3(vertex)));
        Ok(())
    });
    points
}
