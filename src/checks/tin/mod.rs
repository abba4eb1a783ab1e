//! Terrain meshes. Each rule reports once per mesh, with the count and the first places.

mod flags;
mod heights;
mod index_range;
mod normals;
mod scraps;
mod surface;
mod survey_mismatch;
mod top;

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use glam::{DAffine3, DVec3};
use rayon::prelude::*;

pub use survey_mismatch::check as check_against_surveys;

use super::terrain::Examined;
use crate::finding::{Draft, Findings};
use crate::geometry::{Edges, weld, weld_in_space};
use crate::model::{Instance, Model, Place};
use crate::rules::{Rule, Severity};
use crate::schema::{Attribute, Entity};
use crate::semantic::faces::{Faces, PointList, UNUSABLE};
use crate::semantic::shape::Budget;
use crate::semantic::terrain::{TerrainMesh, TerrainMeshes};
use crate::settings::Settings;
use crate::step::RecordIndex;
use crate::words::amount;

/// How many places of one fault are shown.
const PLACES_SHOWN: usize = 4;

struct Mesh<'m> {
    source: TerrainMesh<'m>,
    /// Its points are as written, unless the placement tilts or mirrors them: plan and "above" are those of the world.
    faces: Faces,
    /// From those points to the world.
    to_world: Option<DAffine3>,
    tolerance: f64,
}

pub fn check<'m>(
    model: &'m Model<'m>,
    found: TerrainMeshes<'m>,
    settings: &Settings,
    not_ground: &HashSet<RecordIndex>,
) -> Examined<'m> {
    let mut findings = Findings::default();
    let TerrainMeshes { meshes: mut sources, cut_short } = found;
    for product in cut_short {
        let message = "part of this terrain was not checked: its items are nested or repeated beyond the limit";
        findings.add(Rule::TIN_UNCHECKED, product, message);
    }
    sources.retain(|mesh| {
        let holders = [Some(mesh.item), mesh.representation, mesh.product];
        !holders.iter().flatten().any(|holder| not_ground.contains(&holder.record()))
    });
    let (triangulated, others): (Vec<_>, Vec<_>) =
        sources.into_iter().partition(|mesh| mesh.item.is_a(Entity::IfcTriangulatedFaceSet));
    let mut meshes = read_triangulated(model, &triangulated, settings, &mut findings);
    meshes.extend(read_others(model, &others, &mut findings));
    meshes.sort_by_key(|mesh| mesh.source.item.record());
    let meshes = scraps::joined(meshes);

    let is_alone = meshes.len() == 1;
    let examined = meshes.into_par_iter().map(|mesh| check_mesh(mesh, is_alone, settings));
    let mut examined = examined.reduce(Examined::default, Examined::merged);
    examined.checked.findings.append(findings);
    examined
}

/// The face sets that share a point list, which is then read once.
#[derive(Default)]
struct Sharing<'m> {
    terrain: Vec<TerrainMesh<'m>>,
    others: Vec<Instance<'m>>,
}

/// It checks the indices of every triangulated face set, and gives those that are terrain.
fn read_triangulated<'m>(
    model: &'m Model<'m>,
    terrain: &[TerrainMesh<'m>],
    settings: &Settings,
    findings: &mut Findings,
) -> Vec<Mesh<'m>> {
    let terrain: HashMap<Instance, TerrainMesh> = terrain.iter().map(|mesh| (mesh.item, *mesh)).collect();
    let mut by_list: BTreeMap<RecordIndex, Sharing> = BTreeMap::new();
    for set in model.instances_of(Entity::IfcTriangulatedFaceSet) {
        let Some(list) = set.get(Attribute::Coordinates).instance() else { continue };
        match terrain.get(&set) {
            Some(mesh) => by_list.entry(list.record()).or_default().terrain.push(*mesh),
            None if settings.is_on(Rule::TIN_INDEX_RANGE) => by_list.entry(list.record()).or_default().others.push(set),
            None => {}
        }
    }
    let read = by_list.into_par_iter().map(|(list, sharing)| {
        let mut findings = Findings::default();
        let meshes = model.instance(list).and_then(|list| read_sharing(list, &sharing, &mut findings));
        (meshes.unwrap_or_default(), findings)
    });
    let mut meshes = vec![];
    for (own, found) in read.collect::<Vec<_>>() {
        meshes.extend(own);
        findings.append(found);
    }
    meshes
}

fn read_sharing<'m>(list: Instance, sharing: &Sharing<'m>, findings: &mut Findings) -> Option<Vec<Mesh<'m>>> {
    let list = list.get(Attribute::CoordList);
    let count = list.count()?;
    sharing.others.iter().for_each(|set| drop(index_range::check(*set, count, findings)));
    if sharing.terrain.is_empty() {
        return None;
    }
    let (mut points, triangles) = rayon::join(
        || PointList::read(list),
        || sharing.terrain.iter().map(|mesh| index_range::check(mesh.item, count, findings)).collect::<Vec<_>>(),
    );
    let mesh = |(source, mut triangles): (&TerrainMesh<'m>, Vec<[u32; 3]>)| {
        let own = if sharing.terrain.len() == 1 { std::mem::take(&mut points) } else { points.used_by(&mut triangles) };
        Mesh::new(*source, Faces::listed(source.item, triangles).with_points(own))
    };
    Some(sharing.terrain.iter().zip(triangles).map(mesh).collect())
}

fn read_others<'m>(model: &Model, sources: &[TerrainMesh<'m>], findings: &mut Findings) -> Vec<Mesh<'m>> {
    let (mut meshes, mut budget, mut lists) = (vec![], Budget::of(model), HashMap::default());
    for source in sources {
        let faces = match source.item.get(Attribute::Coordinates).instance() {
            Some(list) => {
                let list = lists.entry(list).or_insert_with(|| PointList::read(list.get(Attribute::CoordList)));
                Faces::polygonal(source.item, list, &mut budget)
            }
            None => Faces::bounded(source.item, &mut budget),
        };
        let unchecked = match &faces {
            Ok(faces) if faces.curved == 0 => None,
            Ok(faces) => Some(format!("{} with edge loops could not be checked", amount(faces.curved, "face"))),
            Err(_) => Some("this mesh was not checked: its faces are too large, or shared too often".into()),
        };
        if let Some(message) = unchecked {
            findings.add(Rule::TIN_UNCHECKED, source.item, message);
        }
        meshes.extend(faces.ok().filter(|faces| !faces.triangles.is_empty()).map(|faces| Mesh::new(*source, faces)));
    }
    meshes
}

fn check_mesh<'m>(mesh: Mesh<'m>, is_alone: bool, settings: &Settings) -> Examined<'m> {
    let mut findings = Findings::default();
    let (points, triangles) = (&mesh.faces.points, &mesh.faces.triangles);
    let (in_plan, mut flags) = rayon::join(|| weld(points), || flags::check(&mesh, &mut findings));
    let welded = weld_in_space(points, &in_plan);
    match top::below_the_top(&mesh, &welded) {
        Some(is_below) => flags.hide(&is_below),
        None => normals::check(&mesh, &mut findings),
    }
    let turns = surface::check_turns(&mesh, &flags, &mut findings);
    // The edges are dropped before the heights are checked, since both take much memory.
    if settings.is_any_on(&[Rule::TIN_OVERLAP, Rule::TIN_BREAKLINE_FLAGS]) {
        let (edges, mut of_breaklines) = (Edges::new(&in_plan, triangles, &turns), Findings::default());
        rayon::join(
            || surface::check_overlap(&mesh, &turns, &edges, &welded, &mut findings),
            || flags::check_breaklines(&mesh, &flags, &edges, &mut of_breaklines),
        );
        findings.append(of_breaklines);
    }
    let mut examined = heights::check(&mesh, &flags, &turns, &welded, is_alone, settings);
    examined.checked.findings.append(findings);
    examined
}

impl<'m> Mesh<'m> {
    fn new(source: TerrainMesh<'m>, mut faces: Faces) -> Self {
        let mut to_world = source.to_world;
        if let Some(tilted) =
            to_world.filter(|frame| frame.z_axis.normalize() != DVec3::Z || frame.matrix3.determinant() < 0.0)
        {
            faces.points.iter_mut().for_each(|point| *point = tilted.transform_point3(*point));
            to_world = Some(DAffine3::IDENTITY);
        }
        Self { source, faces, to_world, tolerance: source.representation.unwrap_or(source.item).precision() }
    }

    fn corners(&self, triangle: usize) -> Option<[DVec3; 3]> {
        let corners = self.faces.triangles.get(triangle).filter(|corners| **corners != UNUSABLE)?;
        let corners = corners.map(|corner| self.faces.points[corner as usize]);
        corners.iter().all(|corner| corner.is_finite()).then_some(corners)
    }

    fn place(&self, triangle: usize) -> Place {
        let listed = || self.source.item.get(Attribute::CoordIndex).item(triangle).into();
        self.faces.sources.get(triangle).map_or_else(listed, |face| Place::record(*face))
    }

    /// Such as `triangle 17`, or `face #204` for one that was cut from a face.
    fn label(&self, triangle: usize) -> String {
        match self.faces.sources.get(triangle) {
            Some(face) => format!("face #{}", self.source.item.model().file().id(*face)),
            None => format!("triangle {}", crate::words::grouped(triangle + 1)),
        }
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
            triangles.iter().map(|triangle| (self.place(*triangle), format!("{} too", self.label(*triangle)).into()));
        let draft = report_places(findings, rule, places, message)?.standing_for(triangles.iter().copied());
        self.locate(draft, self.corners(triangles[0]).map(|[a, b, c]| (a + b + c) / 3.0));
        Some(draft)
    }

    fn locate(&self, draft: &mut Draft, point: Option<DVec3>) {
        if let Some(product) = self.source.product {
            draft.product(product);
        }
        if let Some((frame, point)) = self.to_world.zip(point) {
            draft.position(frame.transform_point3(point));
        }
        if !self.source.is_network() {
            // IFC allows an overhang there.
            draft.at_most(Severity::Warning);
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
