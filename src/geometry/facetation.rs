//! The constrained Delaunay triangulation of a survey, in plan.

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use spade::handles::{FixedVertexHandle, VertexHandle};
use spade::{
    CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Intersection, LineIntersectionIterator, Point2,
    Triangulation,
};

use super::crossings::{self, Crossing, Stretch, meeting};
use super::insertion_order::insertion_order;
use super::{distance_to_segment, fraction_along};

/// Once there are so many crossings, a stretch is followed only to its first. A mesh of n lines can cross n² times.
const CROSSINGS_FOLLOWED: usize = 256;
/// A segment is long if it meets more edges than this.
const LONG: usize = 48;
/// How many vertices or triangles one thread takes at a time.
const BATCH: usize = 1 << 14;

/// A constrained edge holds the number of the segment that made it.
type Cdt = ConstrainedDelaunayTriangulation<Numbered, (), u32>;
type Vertex<'t> = VertexHandle<'t, Numbered, (), CdtEdge<u32>, ()>;

struct Numbered {
    position: Point2<f64>,
    index: u32,
}

impl HasPosition for Numbered {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

/// A segment passes within tolerance of a vertex between its ends, and is led through it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pass {
    pub segment: u32,
    pub vertex: u32,
}

pub struct Facetation {
    cdt: Cdt,
    /// For each vertex, its number in the triangulation.
    handles: Vec<u32>,
    tolerance: f64,
    pub crossings: Vec<Crossing>,
    pub passes: Vec<Pass>,
}

enum Way {
    Clear,
    Via(u32),
    Blocked(Vec<Crossing>),
}

impl Facetation {
    /// The vertices must be distinct in plan. It is `None` if the triangulator refuses them.
    ///
    /// Segments are added in the order of their vertices' numbers, so the order in which they are given does not
    /// decide which of two crossing ones is kept.
    pub fn new(vertices: &[DVec3], segments: &[[u32; 2]], tolerance: f64) -> Option<Self> {
        let count = vertices.len();
        let (mut cdt, mut handles) = (Cdt::with_capacity(count, 3 * count, 2 * count), vec![0; count]);
        for (point, index) in insertion_order(vertices) {
            let position = spade::mitigate_underflow(Point2::new(point.x, point.y));
            handles[index as usize] = cdt.insert(Numbered { position, index }).ok()?.index() as u32;
        }
        if cdt.num_vertices() != count {
            return None;
        }
        let mut facetation = Self { cdt, handles, tolerance, crossings: vec![], passes: vec![] };
        let ends = |segment: u32| {
            let [a, b] = segments[segment as usize];
            [a.min(b), a.max(b)]
        };
        let mut order: Vec<u32> =
            (0..segments.len() as u32).filter(|segment| ends(*segment)[0] != ends(*segment)[1]).collect();
        order.sort_unstable_by_key(|segment| (ends(*segment), *segment));

        // Clearing a way costs the square of its length. Long segments side by side, taken in order, would each be
        // as long as the first. Taken by halving, each shortens the ways of the rest.
        let (mut stretches, mut long) = (Vec::with_capacity(order.len()), vec![]);
        for segment in order {
            if facetation.is_long(ends(segment)) {
                long.push(((long.len() + 1).reverse_bits(), segment));
            } else {
                facetation.constrain(segment, ends(segment), &mut stretches);
            }
        }
        long.sort_unstable();
        long.into_iter().for_each(|(_, segment)| facetation.constrain(segment, ends(segment), &mut stretches));

        if !facetation.crossings.is_empty() {
            crossings::complete(&mut facetation.crossings, &stretches, vertices, tolerance);
        }
        for Crossing { segment, other, .. } in &mut facetation.crossings {
            if ends(*segment) < ends(*other) {
                std::mem::swap(segment, other);
            }
        }
        Some(facetation)
    }

    fn is_long(&self, ends: [u32; 2]) -> bool {
        let [from, to] = ends.map(|end| self.handle(end));
        let way = || LineIntersectionIterator::new_from_handles(&self.cdt, from, to);
        self.cdt.get_edge_from_neighbors(from, to).is_none() && way().nth(LONG).is_some()
    }

    fn constrain(&mut self, segment: u32, ends: [u32; 2], done: &mut Vec<Stretch>) {
        let line = ends.map(|end| plan(self.vertex(end)));
        let mut stretches = vec![ends];
        while let Some([from, to]) = stretches.pop() {
            let way = self.way(segment, line, from, to);
            if !matches!(way, Way::Via(_)) {
                done.push(Stretch { segment, ends: [from, to], is_left_out: matches!(way, Way::Blocked(_)) });
            }
            match way {
                Way::Via(vertex) => {
                    self.passes.push(Pass { segment, vertex });
                    stretches.extend([[vertex, to], [from, vertex]]);
                }
                Way::Blocked(crossings) => self.crossings.extend(crossings),
                Way::Clear if self.cdt.exists_constraint(self.handle(from), self.handle(to)) => {}
                Way::Clear => {
                    for edge in self.cdt.try_add_constraint(self.handle(from), self.handle(to)) {
                        *self.cdt.undirected_edge_data_mut(edge.as_undirected()).data_mut() = segment;
                    }
                }
            }
        }
    }

    /// Walks one stretch of a segment through the triangles, until it meets a vertex that lies on `line`.
    fn way(&self, segment: u32, line: [DVec2; 2], from: u32, to: u32) -> Way {
        let along = |vertex: Vertex| fraction_along(plan(vertex), line[0], line[1]);
        let (start, end) = (along(self.vertex(from)), along(self.vertex(to)));
        let is_passed = |vertex: &Vertex| {
            distance_to_segment(plan(*vertex), line[0], line[1]) <= self.tolerance
                && start < along(*vertex)
                && along(*vertex) < end
        };
        let mut crossings = vec![];
        for intersection in LineIntersectionIterator::new_from_handles(&self.cdt, self.handle(from), self.handle(to)) {
            let near = match intersection {
                Intersection::VertexIntersection(vertex) => [Some(vertex), None],
                Intersection::EdgeIntersection(edge) => edge.vertices().map(Some),
                Intersection::EdgeOverlap(edge) => [edge.opposite_vertex(), edge.rev().opposite_vertex()],
            };
            if let Some(vertex) = near.into_iter().flatten().find(is_passed) {
                return Way::Via(vertex.data().index);
            }
            if let Some(edge) = intersection.as_edge_intersection().filter(|edge| edge.is_constraint_edge()) {
                let other = *edge.as_undirected().data().data();
                crossings.push(Crossing { segment, other, at: meeting(line, edge.vertices().map(plan)) });
                if self.crossings.len() + crossings.len() >= CROSSINGS_FOLLOWED {
                    break;
                }
            }
        }
        if crossings.is_empty() { Way::Clear } else { Way::Blocked(crossings) }
    }

    fn handle(&self, vertex: u32) -> FixedVertexHandle {
        FixedVertexHandle::from_index(self.handles[vertex as usize] as usize)
    }

    fn vertex(&self, vertex: u32) -> Vertex<'_> {
        self.cdt.vertex(self.handle(vertex))
    }

    /// Counterclockwise, over the whole convex hull.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [u32; 3]> {
        self.cdt.inner_faces().map(|face| face.vertices().map(|vertex| vertex.data().index))
    }

    /// Every vertex with one of its neighbours, in the order in which they lie in memory.
    pub fn vertices_with_a_neighbour(&self) -> impl ParallelIterator<Item = [u32; 2]> {
        let vertices =
            (0..self.cdt.num_vertices()).into_par_iter().with_min_len(BATCH).map(FixedVertexHandle::from_index);
        vertices.filter_map(|vertex| Some(self.cdt.vertex(vertex).out_edge()?.vertices().map(|end| end.data().index)))
    }

    /// Every triangle with its corners in plan, which the triangulation has nearer at hand than the caller.
    pub fn triangles_in_plan(&self) -> impl ParallelIterator<Item = ([u32; 3], [DVec2; 3])> {
        let batches = (0..self.cdt.num_inner_faces()).into_par_iter().step_by(BATCH);
        let faces = batches.flat_map_iter(|first| self.cdt.fixed_inner_faces().skip(first).take(BATCH));
        faces
            .map(|face| self.cdt.face(face).vertices())
            .map(|corners| (corners.map(|corner| corner.data().index), corners.map(plan)))
    }

    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.vertex(vertex).out_edges().map(|edge| edge.to().data().index)
    }

    /// The vertices on the convex hull, in order.
    pub fn hull(&self) -> impl Iterator<Item = u32> {
        self.cdt.convex_hull().map(|edge| edge.from().data().index)
    }

    pub fn plan_area(&self) -> f64 {
        let Some(origin) = self.hull().next().map(|vertex| plan(self.vertex(vertex))) else { return 0.0 };
        let doubled: f64 =
            self.cdt.convex_hull().map(|edge| (plan(edge.from()) - origin).perp_dot(plan(edge.to()) - origin)).sum();
        doubled.abs() / 2.0
    }
}

fn plan(vertex: Vertex) -> DVec2 {
    DVec2::new(vertex.position().x, vertex.position().y)
}
