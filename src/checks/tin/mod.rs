//! Terrain meshes. Each rule reports once per mesh, with the count and the first places.

mod flags;
mod index_range;
mod surface;

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashMap;
use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::Checked;
use crate::finding::{Draft, Findings, Product, Terrain, TerrainKind};
use crate::geometry::{Edges, Turn};
use crate::model::{Instance, Model, Place, Value};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity};
use crate::semantic::shape::{Use, first_uses};
use crate::settings::Settings;
use crate::step::RecordIndex;

/// How many places of one fault are shown.
const PLACES_SHOWN: usize = 4;
/// Stands for the corners of a triangle whose indices cannot be used.
const UNUSABLE: [u32; 3] = [u32::MAX; 3];

/// A triangulated irregular network.
struct Mesh<'m> {
    instance: Instance<'m>,
    showing: Showing<'m>,
    /// As written, unless the placement tilts or mirrors them: plan and "above" are those of the world.
    points: Vec<DVec3>,
    /// Indexes into `points`, from 0.
    triangles: Vec<[u32; 3]>,
}

/// How a product shows a mesh.
#[derive(Clone, Copy)]
struct Showing<'m> {
    mesh: Instance<'m>,
    product: Option<Instance<'m>>,
    /// From `Mesh::points` to the world.
    to_world: Option<DAffine3>,
    tolerance: f64,
}

pub fn check(model: &Model, settings: &Settings) -> Checked {
    let uses = first_uses(model, Entity::IfcTriangulatedIrregularNetwork);
    // Sets may share a point list, which is then read once.
    let mut by_list: BTreeMap<RecordIndex, (Value, Vec<Instance>, Vec<Showing>)> = BTreeMap::new();
    for set in model.instances_of(Entity::IfcTriangulatedFaceSet) {
        let Some(list) = set.get(Attribute::Coordinates).instance() else { continue };
        let (_, plain, networks) =
            by_list.entry(list.record()).or_insert((list.get(Attribute::CoordList), vec![], vec![]));
        match set.of(Entity::IfcTriangulatedIrregularNetwork) {
            Some(network) => networks.push(Showing::new(network, uses.get(&network))),
            None => plain.push(set),
        }
    }
    let checked = by_list.into_par_iter().map(|(_, (list, plain, networks))| {
        let mut checked = Checked::default();
        checked.summary.terrain = check_sets(list, &plain, &networks, settings, &mut checked.findings);
        checked
    });
    checked.reduce(Checked::default, Checked::merged)
}

fn check_sets(
    list: Value,
    plain: &[Instance],
    networks: &[Showing],
    settings: &Settings,
    findings: &mut Findings,
) -> Vec<Terrain> {
    let Some(count) = list.count() else { return vec![] };
    plain.iter().for_each(|set| drop(index_range::check(*set, count, findings)));
    if networks.is_empty() {
        return vec![];
    }
    let point = |point: Value| {
        let usable = point.coordinates().filter(|(at, size)| *size == 3 && at.abs().max_element() < 1e50);
        usable.map_or(DVec3::NAN, |(at, _)| at)
    };
    let (mut points, triangles) = rayon::join(
        || list.items().map(point).collect::<Vec<_>>(),
        || networks.iter().map(|network| index_range::check(network.mesh, count, findings)).collect::<Vec<_>>(),
    );
    let check = |(showing, mut triangles): (&Showing, Vec<[u32; 3]>)| {
        let points =
            if networks.len() == 1 { std::mem::take(&mut points) } else { used_points(&points, &mut triangles) };
        check_network(*showing, points, triangles, settings, findings)
    };
    networks.iter().zip(triangles).filter_map(check).collect()
}

/// The points that the triangles use, to which it renumbers them.
fn used_points(points: &[DVec3], triangles: &mut [[u32; 3]]) -> Vec<DVec3> {
    let (mut used, mut numbers) = (vec![], HashMap::default());
    for corner in triangles.iter_mut().filter(|corners| **corners != UNUSABLE).flatten() {
        *corner = *numbers.entry(*corner).or_insert_with(|| {
            used.push(points[*corner as usize]);
            used.len() as u32 - 1
        });
    }
    used
}

fn check_network(
    mut showing: Showing,
    mut points: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    settings: &Settings,
    findings: &mut Findings,
) -> Option<Terrain> {
    if let Some(tilted) =
        showing.to_world.filter(|frame| frame.z_axis.normalize() != DVec3::Z || frame.matrix3.determinant() < 0.0)
    {
        points.iter_mut().for_each(|point| *point = tilted.transform_point3(*point));
        showing.to_world = Some(DAffine3::IDENTITY);
    }
    let mesh = Mesh { instance: showing.mesh, showing, points, triangles };
    let flags = flags::check(&mesh, findings);
    let turns = surface::check_turns(&mesh, &flags, findings);
    let edges = Edges::new(&mesh.points, &mesh.triangles, &turns);
    surface::check_overlap(&mesh, &turns, &edges, findings);
    flags::check_breaklines(&mesh, &flags, &edges, findings);
    settings.keeps_terrain.then(|| mesh.into_terrain(&flags, &turns))
}

impl<'m> Showing<'m> {
    fn new(mesh: Instance<'m>, used: Option<&Use<'m>>) -> Self {
        let holder = used
            .map(|used| used.representation)
            .or_else(|| mesh.referrers(Entity::IfcRepresentation, Attribute::Items).next());
        Self {
            mesh,
            product: used.map(|used| used.product),
            to_world: used.and_then(|used| used.to_world),
            tolerance: holder.unwrap_or(mesh).precision(),
        }
    }
}

impl Mesh<'_> {
    fn corners(&self, triangle: usize) -> Option<[DVec3; 3]> {
        let corners = self
            .triangles
            .get(triangle)
            .filter(|corners| **corners != UNUSABLE)?
            .map(|corner| self.points[corner as usize]);
        corners.iter().all(|corner| corner.is_finite()).then_some(corners)
    }

    fn place(&self, triangle: usize) -> Place {
        self.instance.get(Attribute::CoordIndex).item(triangle).into()
    }

    /// Reports at the first of `triangles`, with the next few as related places.
    fn report<'f>(
        &self,
        findings: &'f mut Findings,
        rule: Rule,
        triangles: &[usize],
        message: String,
    ) -> Option<&'f mut Draft> {
        let places =
            triangles.iter().map(|triangle| (self.place(*triangle), format!("triangle {} too", triangle + 1).into()));
        let draft = report_places(findings, rule, places, message)?.standing_for(triangles.iter().copied());
        self.locate(draft, self.corners(triangles[0]).map(|[a, b, c]| (a + b + c) / 3.0));
        Some(draft)
    }

    fn locate(&self, draft: &mut Draft, point: Option<DVec3>) {
        if let Some(product) = self.showing.product {
            draft.product(product);
        }
        if let Some((frame, point)) = self.showing.to_world.zip(point) {
            draft.position(frame.transform_point3(point));
        }
    }

    fn into_terrain(self, flags: &flags::Flags, turns: &[Turn]) -> Terrain {
        let shown = (0..self.triangles.len())
            .filter(|triangle| !flags.is_hidden(*triangle) && self.corners(*triangle).is_some());
        let mut breaklines = vec![];
        for (triangle, corners) in
            self.triangles.iter().enumerate().filter(|(triangle, _)| turns[*triangle] != Turn::Flat)
        {
            let edges = (0..3).filter(|edge| flags.is_breakline(triangle, *edge) == Some(true));
            breaklines.extend(
                edges.map(|edge| [corners[edge], corners[(edge + 1) % 3]]).map(|[a, b]| vec![a.min(b), a.max(b)]),
            );
        }
        breaklines.sort_unstable();
        breaklines.dedup();
        let frame = self.showing.to_world.unwrap_or_default();
        // A point that cannot be read keeps its number, at the place of one that can.
        let stand_in = self.points.iter().copied().find(|point| point.is_finite()).unwrap_or_default();
        Terrain {
            kind: TerrainKind::Mesh,
            product: self.showing.product.map(Product::of),
            triangles: shown.map(|triangle| self.triangles[triangle]).collect(),
            points: self
                .points
                .iter()
                .map(|point| frame.transform_point3(if point.is_finite() { *point } else { stand_in }))
                .collect(),
            breaklines,
            is_fill: vec![],
            names: vec![],
        }
    }
}

/// Reports at the first place, if there is one, with the next few as related places under their labels.
fn report_places(
    findings: &mut Findings,
    rule: Rule,
    mut places: impl Iterator<Item = (Place, Cow<'static, str>)>,
    message: String,
) -> Option<&mut Draft> {
    let draft = findings.add(rule, places.next()?.0, message);
    for (place, label) in places.take(PLACES_SHOWN - 1) {
        draft.related(place, label);
    }
    Some(draft)
}

/// What follows the first of several: `, as do 3 more`.
fn and_more(count: usize, verb: [&str; 2]) -> String {
    match count {
        0 | 1 => String::new(),
        2 => format!(", as {} 1 more", verb[0]),
        _ => format!(", as {} {} more", verb[1], crate::words::grouped(count - 1)),
    }
}
