//! What a report keeps of surveys and meshes.

use glam::DVec3;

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
    /// In square metres.
    pub plan_area: f64,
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
    #[allow(dead_code)]
    pub is_fill: Vec<bool>,
    /// The number that the surveyor gave each point that has one, sorted by the index into `points`.
    #[allow(dead_code)]
    pub names: Vec<(u32, Box<str>)>,
}
