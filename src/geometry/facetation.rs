//! The constrained Delaunay triangulation of a survey, in plan.

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use spade::handles::{FaceHandle, FixedVertexHandle, InnerTag, VertexHandle};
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
/// The edges that all segments together may meet: so many, and so many more for each vertex and segment. Those of real
/// surveys meet a few each, but n segments can each meet n edges.
const EFFORT: usize = 2_000_000;
const EFFORT_EACH: usize = 16;
/// Clearing a way through n edges takes about n² steps, and up to n³ smaller ones between rows of points. So many of each
/// cost as much as meeting one edge.
const SQUARED_PER_EDGE: f64 = 64.0;
const CUBED_PER_EDGE: f64 = 16_384.0;
const TURNS_PER_EDGE: usize = 8;
/// How many vertices or triangles one thread takes at a time.
const BATCH: usize = 1 << 14;

/// A constrained edge holds the number of the segment that made it.
type Cdt = ConstrainedDelaunayTriangulation<Numbered, (), u32>;
type Vertex<'t> = VertexHandle<'t, Numbered, (), CdtEdge<u32>, ()>;
type Face<'t> = FaceHandle<'t, InnerTag, Numbered, (), CdtEdge<u32>, ()>;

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
    /// How many segments were not followed to their ends, because the others took all the effort that is allowed.
    pub unfinished: usize,
    effort_left: usize,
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
        let effort_left = EFFORT.saturating_add(EFFORT_EACH.saturating_mul(count + segments.len()));
        let mut facetation =
            Self { cdt, handles, tolerance, crossings: vec![], passes: vec![], unfinished: 0, effort_left };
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
            if facetation.effort_left > 0 && facetation.is_long(ends(segment)) {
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
            if self.effort_left == 0 {
                self.unfinished += 1;
                return;
            }
            let mut met = 0_usize;
            let way = self.way(segment, line, [from, to], &mut met);
            // Setting out from a vertex means turning around it until the way is found.
            let turning = self.vertex(from).out_edges().count() / TURNS_PER_EDGE;
            self.effort_left = self.effort_left.saturating_sub(met + turning);
            if matches!(way, Way::Clear) {
                // It is paid in advance, since a single long way can take minutes.
                let met = met as f64;
                let clearing = met * met / SQUARED_PER_EDGE + met * met * met / CUBED_PER_EDGE;
                let Some(left) = self.effort_left.checked_sub(clearing as usize) else {
                    self.unfinished += 1;
                    return;
                };
                self.effort_left = left;
            }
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
    /// It counts the edges and vertices on the way in `met`.
    fn way(&self, segment: u32, line: [DVec2; 2], [from, to]: [u32; 2], met: &mut usize) -> Way {
        let along = |vertex: Vertex| fraction_along(plan(vertex), line[0], line[1]);
        let (start, end) = (along(self.vertex(from)), along(self.vertex(to)));
        let is_passed = |vertex: &Vertex| {
            distance_to_segment(plan(*vertex), line[0], line[1]) <= self.tolerance
                && start < along(*vertex)
                && along(*vertex) < end
        };
        let mut crossings = vec![];
        for intersection in LineIntersectionIterator::new_from_handles(&self.cdt, self.handle(from), self.handle(to)) {
            *met += 1;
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
    pub fn triangles(&self) -> Vec<[u32; 3]> {
        let numbers = (0..self.cdt.num_inner_faces()).into_par_iter().with_min_len(BATCH);
        numbers
            .map(|triangle| {
                self.face(triangle).map_or([0; 3], |face| face.vertices().map(|vertex| vertex.data().index))
            })
            .collect()
    }

    /// Whether one of a triangle's edges is on the hull. Triangles are numbered as in [`Self::triangles`].
    pub fn is_at_hull(&self, triangle: usize) -> bool {
        self.face(triangle).is_some_and(|face| face.adjacent_edges().iter().any(|edge| edge.is_part_of_convex_hull()))
    }

    fn face(&self, triangle: usize) -> Option<Face<'_>> {
        self.cdt.fixed_inner_faces().nth(triangle).map(|face| self.cdt.face(face))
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
