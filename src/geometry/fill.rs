//! Tells the triangles of a facetation that span measured ground from those that only fill its hull.
//!
//! A triangle is fill if it is long for the place where it lies. So a survey may be dense along a road and sparse in
//! the fields beside it, and cross-sections far apart still span the ground between them.

use foldhash::{HashMap, HashSet};
use glam::DVec3;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::{Facetation, Neighbours, median, sample};

/// A triangle is never fill if its longest edge is at most so many times that of the median triangle.
const USUAL: f64 = 3.0;
/// Nor if it is at most so many times the spacing at one of its corners.
const SPACINGS: f64 = 5.0;
/// The spacing at a point is at most so many times that at its neighbours, so that a stray point spans no ground.
const GROWTH: f64 = 2.0;
/// Fill that measured ground encloses is a hole only if it has so many triangles.
const HOLE: usize = 10;

/// A connected stretch of fill.
pub struct Gap {
    pub area: f64,
    /// The middle of its largest triangle.
    pub middle: DVec3,
    /// Whether measured ground lies all around it.
    pub is_hole: bool,
}

pub struct Fill {
    /// For each triangle.
    pub is_fill: Vec<bool>,
    pub gaps: Vec<Gap>,
}

pub fn plan_area([a, b, c]: [DVec3; 3]) -> f64 {
    (b - a).truncate().perp_dot((c - a).truncate()).abs() / 2.0
}

pub fn longest_edge([a, b, c]: [DVec3; 3]) -> f64 {
    let [a, b, c] = [a, b, c].map(DVec3::truncate);
    a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a)).sqrt()
}

impl Fill {
    /// A `limit` for the longest edge replaces the automatic one.
    pub fn new(facetation: &Facetation, points: &[DVec3], limit: Option<f64>) -> Self {
        let triangles = &facetation.triangles;
        let corners = |triangle: usize| triangles[triangle].map(|corner| points[corner as usize]);
        let length = |triangle: usize| longest_edge(corners(triangle));
        let longest = limit.unwrap_or_else(|| USUAL * median(sample(triangles.len()).map(length)).unwrap_or(0.0));
        let all = (0..triangles.len()).into_par_iter().with_min_len(1 << 14);
        let mut long: Vec<usize> = all.filter(|triangle| length(*triangle) > longest).collect();
        if limit.is_none() && !long.is_empty() {
            let neighbours = neighbours_near(points.len(), triangles, &long);
            let mut spacings = Spacings { neighbours, points, nearest: HashMap::default() };
            long.retain(|triangle| {
                triangles[*triangle].iter().all(|corner| length(*triangle) > SPACINGS * spacings.at(*corner))
            });
        }

        let mut fill = Self { is_fill: vec![false; triangles.len()], gaps: vec![] };
        let hull: HashSet<[u32; 2]> = facetation.hull_edges().flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        let is_at_hull = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [c, a]].iter().any(|edge| hull.contains(edge));
        for stretch in stretches(triangles, &long) {
            let is_hole = !stretch.iter().any(|triangle| is_at_hull(triangles[*triangle]));
            if is_hole && limit.is_none() && stretch.len() < HOLE {
                continue;
            }
            stretch.iter().for_each(|triangle| fill.is_fill[*triangle] = true);
            let parts = stretch.iter().map(|triangle| corners(*triangle));
            let largest = parts.clone().max_by(|a, b| plan_area(*a).total_cmp(&plan_area(*b))).unwrap_or_default();
            let middle = largest.iter().sum::<DVec3>() / 3.0;
            fill.gaps.push(Gap { area: parts.map(plan_area).sum(), middle, is_hole });
        }
        fill
    }
}

/// Gathers the `chosen` triangles that share edges.
fn stretches(triangles: &[[u32; 3]], chosen: &[usize]) -> Vec<Vec<usize>> {
    let mut edges: Vec<([u32; 2], usize)> = vec![];
    for (number, [a, b, c]) in chosen.iter().map(|triangle| triangles[*triangle]).enumerate() {
        edges.extend([(a, b), (b, c), (c, a)].map(|(from, to)| ([from.min(to), from.max(to)], number)));
    }
    edges.sort_unstable();
    let mut joined = UnionFind::new(chosen.len());
    for pair in edges.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        joined.union(pair[0].1, pair[1].1);
    }
    let mut stretches = vec![vec![]; chosen.len()];
    for (label, triangle) in joined.into_labeling().into_iter().zip(chosen) {
        stretches[label].push(*triangle);
    }
    stretches.retain(|stretch| !stretch.is_empty());
    stretches
}

/// They are complete for the corners of the `chosen` triangles, and for the neighbours of those.
fn neighbours_near(count: usize, triangles: &[[u32; 3]], chosen: &[usize]) -> Neighbours {
    let touching = |near: Vec<[u32; 3]>| -> Vec<[u32; 3]> {
        let mut is_corner = vec![false; count];
        near.iter().flatten().for_each(|corner| is_corner[*corner as usize] = true);
        triangles.iter().copied().filter(|corners| corners.iter().any(|corner| is_corner[*corner as usize])).collect()
    };
    let near = touching(touching(chosen.iter().map(|triangle| triangles[*triangle]).collect()));
    Neighbours::new(count, near.iter().copied())
}

struct Spacings<'a> {
    neighbours: Neighbours,
    points: &'a [DVec3],
    /// Of the few vertices that were asked for.
    nearest: HashMap<u32, Nearest>,
}

/// A vertex's three nearest neighbours. On a line, two lie along it, and the third shows how far off the next line is.
#[derive(Clone, Copy)]
struct Nearest {
    vertices: [u32; 3],
    furthest: f64,
}

impl Spacings<'_> {
    fn at(&mut self, vertex: u32) -> f64 {
        let own = self.nearest(vertex);
        let mut around = own.vertices.map(|other| self.nearest(other).furthest);
        around.sort_by(f64::total_cmp);
        own.furthest.min(GROWTH * around[1])
    }

    fn nearest(&mut self, vertex: u32) -> Nearest {
        *self.nearest.entry(vertex).or_insert_with(|| {
            let plan = |vertex: u32| self.points[vertex as usize].truncate();
            let neighbours = self.neighbours.of(vertex).iter().copied();
            let mut found: Vec<(f64, u32)> =
                neighbours.map(|other| (plan(vertex).distance(plan(other)), other)).collect();
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            // A corner of the hull may have only two.
            let [first, second, third] =
                [0, 1, 2].map(|rank| *found.get(rank).or(found.first()).unwrap_or(&(0.0, vertex)));
            Nearest { vertices: [first.1, second.1, third.1], furthest: second.0.max(third.0) }
        })
    }
}
