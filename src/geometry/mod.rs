//! Plain mathematics: parameter ranges, facetation and meshes. Knows nothing of STEP.

pub mod alignment;
mod bounds;
mod bspline;
mod clusters;
mod collinear;
mod contours;
mod crossings;
mod curve;
mod cycles;
mod domain;
mod drape;
mod enclosure;
mod faces;
mod facetation;
mod fill;
mod locator;
mod merge;
mod mesh;
mod nearest;
mod neighbours;
mod outline;
mod overlap;
mod plane;
mod polygon;
mod quantile;
mod relief;
pub mod repeats;
mod self_contact;
mod silhouette;
mod spikes;
mod steps;
#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use bspline::{BSpline, knot_domain};
pub use clusters::clusters;
pub use collinear::is_collinear;
pub use contours::contour_across;
pub use crossings::Crossing;
pub use curve::{Curve, Shape};
pub use cycles::shortest_cycles;
pub use domain::Domain;
pub use drape::Drape;
pub use enclosure::{are_enclosed, distance_to_polygon};
pub use faces::{Face, Faces, ring_edges, ring_normal};
pub use facetation::{Facetation, Pass};
pub use fill::{Fill, Gap, longest_edge, plan_area};
pub use locator::Locator;
pub use merge::PlanPositions;
pub use mesh::{Edges, HalfEdge, Turn, is_closed, turn, weld, weld_in_space};
pub use nearest::NearestPoints;
pub use neighbours::Neighbours;
pub use outline::{Outline, Side};
pub use overlap::overlaps;
pub use plane::{Plane, PlaneAxes, area};
pub use polygon::triangulate;
pub use quantile::{median, quantile, range, sample};
pub use relief::{LEFT_OUT, Relief};
pub use self_contact::{Contact, ContactFinder, ContactKind};
pub use silhouette::silhouette;
pub use spikes::{Spike, SpikeLimits, spikes};
pub use steps::{Breaklines, Patch, patches};

use std::cmp::Ordering;

use glam::DVec2;

/// The fraction of the way from `from` to `to` at which the line through them comes nearest to `point`.
pub fn fraction_along(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let length_squared = from.distance_squared(to);
    if length_squared > 0.0 { (point - from).dot(to - from) / length_squared } else { 0.0 }
}

fn distance_to_segment(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    (point - from).distance((to - from) * fraction_along(point, from, to).clamp(0.0, 1.0))
}

/// Whether `point` lies to the left of the line from `from` to `to` (greater), on it or to the right, exactly.
fn orientation(from: DVec2, to: DVec2, point: DVec2) -> Ordering {
    let [from, to, point] = [from, to, point].map(|at| robust::Coord { x: at.x, y: at.y });
    robust::orient2d(from, to, point).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// A quick hash of a vertex's number.
#[inline]
fn scrambled(vertex: u32) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let once = (u64::from(vertex) + 1).wrapping_mul(ODD);
    (once ^ once >> 32).wrapping_mul(ODD)
}
