//! The constrained Delaunay triangulation of a survey, in plan.

mod constrained;
mod insertion_order;
mod tiles;

use glam::{DVec2, DVec3};

use constrained::Constrained;

use super::Crossing;

/// The most vertices that one thread triangulates at a time. Smaller tiles leave more to their seams.
const TILE: usize = 1 << 15;

/// A segment passes within tolerance of a vertex between its ends, and is led through it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pass {
    pub segment: u32,
    pub vertex: u32,
}

pub struct Facetation {
    /// Counterclockwise, over the whole convex hull.
    pub triangles: Vec<[u32; 3]>,
    /// The vertices on the convex hull, in order.
    pub hull: Vec<u32>,
    pub crossings: Vec<Crossing>,
    pub passes: Vec<Pass>,
    /// How many segments were not followed to their ends, because the others took all the effort that is allowed.
    pub unfinished: usize,
}

/// What is to be triangulated.
#[derive(Clone, Copy)]
struct Input<'a> {
    vertices: &'a [DVec3],
    segments: &'a [[u32; 2]],
    tolerance: f64,
}

impl Facetation {
    /// The vertices must be distinct in plan. It is `None` if the triangulator refuses them.
    ///
    /// Segments are added in the order of their vertices' numbers, so the order in which they are given does not
    /// decide which of two crossing ones is kept.
    pub fn new(vertices: &[DVec3], segments: &[[u32; 2]], tolerance: f64) -> Option<Self> {
        let input = Input { vertices, segments, tolerance };
        if vertices.len() > TILE
            && let Some(facetation) = tiles::facetation(input, TILE)
        {
            return Some(facetation);
        }
        let mut whole = Constrained::new(input, input.entries())?;
        whole.add_segments((0..segments.len() as u32).collect());
        Some(whole.finish(vec![]))
    }

    pub fn hull_edges(&self) -> impl Iterator<Item = [u32; 2]> {
        self.hull.iter().zip(self.hull.iter().cycle().skip(1)).map(|(from, to)| [*from, *to])
    }

    pub fn plan_area(&self, vertices: &[DVec3]) -> f64 {
        let Some(&first) = self.hull.first() else { return 0.0 };
        let offset = |vertex: u32| (vertices[vertex as usize] - vertices[first as usize]).truncate();
        self.hull_edges().map(|[from, to]| offset(from).perp_dot(offset(to))).sum::<f64>().abs() / 2.0
    }
}

impl Input<'_> {
    fn line(&self, segment: u32) -> [DVec2; 2] {
        self.segments[segment as usize].map(|end| self.vertices[end as usize].truncate())
    }

    fn entries(&self) -> Vec<insertion_order::Entry> {
        self.vertices.iter().map(|vertex| vertex.truncate()).zip(0..).collect()
    }
}
