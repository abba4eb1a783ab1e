//! What a report keeps of surveys and meshes.

use glam::DVec3;
use rayon::prelude::*;

use super::Product;

/// The figures of one survey's test facetation.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SurveySummary {
    /// The product that carries the survey, or the group that forms it.
    pub product: Product,
    /// Distinct plan positions.
    pub points: usize,
    /// Lines, not their segments.
    pub breaklines: usize,
    /// Zero if the points span no area.
    pub triangles: usize,
    /// Of the whole convex hull, in square metres.
    pub plan_area: f64,
    /// The hull without the long triangles that span ground nobody measured, in square metres.
    pub surveyed_area: f64,
    pub(crate) figures: Option<TerrainFigures>,
    /// Whether it is the ungrouped survey annotations of a spatial container.
    pub(crate) is_pool: bool,
    /// How many members the settings leave out.
    pub(crate) not_ground: usize,
}

/// The figures of one terrain mesh. Of a closed one, they are those of its top.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MeshSummary {
    /// The id of the face set, surface model or B-rep.
    pub instance: u64,
    /// The product that shows it, if one does.
    pub product: Option<Product>,
    /// Distinct vertices.
    pub points: usize,
    /// Without the hidden ones.
    pub triangles: usize,
    /// In square metres.
    pub plan_area: f64,
    pub(crate) figures: Option<TerrainFigures>,
}

/// In world coordinates and the model's length unit.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
pub(crate) struct TerrainFigures {
    /// The corners of the box around all points.
    pub low: [f64; 3],
    pub high: [f64; 3],
    /// The median edge in plan. Like the longest, it is that of the surveyed area.
    pub spacing: f64,
    pub longest_edge: f64,
}

/// How one surface fits one file of check points. Differences are the surface's height less the point's, in metres.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AccuracySummary {
    /// The name of the file.
    pub source: String,
    /// The id of the survey's product or group, or of the mesh.
    pub instance: u64,
    /// How many of the points lie on the surface.
    pub count: usize,
    /// How many do not.
    pub outside: usize,
    /// The mean difference.
    pub mean: f64,
    /// The root mean square of the differences.
    pub rms: f64,
    /// The difference that is furthest from zero.
    pub worst: f64,
    pub(crate) worst_point: String,
    /// In which coordinates and order the file was understood.
    pub(crate) read_as: String,
    pub(crate) product: Option<Product>,
    pub(crate) is_mesh: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TerrainKind {
    Survey,
    Mesh,
}

/// A facetted survey or a terrain mesh, in world coordinates and the model's length unit.
#[derive(Debug, Clone)]
pub(crate) struct Terrain {
    pub kind: TerrainKind,
    /// A mesh that no product shows has none.
    pub product: Option<Product>,
    pub points: Vec<DVec3>,
    /// Indexes into `points`. A survey's are counterclockwise; a mesh's are as given, without the hidden ones.
    pub triangles: Vec<[u32; 3]>,
    /// Chains of indexes into `points`. Those that the facetation refused are among them.
    pub breaklines: Vec<Vec<u32>>,
    /// For each triangle, whether it only fills the hull, over ground that nobody measured. Empty if none does.
    pub is_fill: Vec<bool>,
    /// The number that the surveyor gave each point that has one, sorted by the index into `points`.
    pub names: Vec<(u32, Box<str>)>,
}

impl Terrain {
    /// The corners of each triangle that is no fill.
    pub fn measured_triangles(&self) -> impl ParallelIterator<Item = [DVec3; 3]> {
        let measured =
            self.triangles.par_iter().enumerate().filter(|(index, _)| self.is_fill.get(*index) != Some(&true));
        measured.map(|(_, corners)| corners.map(|corner| self.points[corner as usize]))
    }

    pub fn drop_fill(&mut self) {
        let mut is_fill = std::mem::take(&mut self.is_fill).into_iter();
        self.triangles.retain(|_| is_fill.next() != Some(true));
    }

    /// The points that are corners of triangles.
    pub fn used_points(&self) -> Vec<DVec3> {
        let mut is_used = vec![false; self.points.len()];
        self.triangles.iter().flatten().for_each(|corner| is_used[*corner as usize] = true);
        self.points.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(point, _)| *point).collect()
    }
}
