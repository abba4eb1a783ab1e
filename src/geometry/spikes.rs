//! Single vertices whose heights the ground around them does not explain.
//!
//! A ridge, a ditch or a kerb has neighbours along it that share its height, and rough ground has many points that
//! stand out. A blunder is alone: it lies beyond all its neighbours, on ground whose other points do not.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::relief::{FOLLOWED, LEFT_OUT, Relief, beyond};
use super::{quantile, range, sample};

/// What the ground may rise unseen between a point and its nearest neighbour, as a slope.
const UNSEEN_SLOPE: f64 = 0.03;
/// How many times a point may protrude as far as those around it do on average.
const LOCAL_ROUGHNESS: f64 = 2.0;
/// Likewise, as far as nine in ten points of the whole surface do at most.
const OVERALL_ROUGHNESS: f64 = 3.5;
/// The roughness of a surface is known from so many inner points.
const ENOUGH_FOR_ROUGHNESS: usize = 50;
/// At the rim the ground is known on one side only, so more is allowed.
const AT_THE_RIM: f64 = 1.5;
/// Fewer points around a place do not show the ground's shape. A spike among them has to be a needle.
const ENOUGH_AROUND: usize = 7;
const NEEDLE_SLOPE: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct SpikeLimits {
    /// What a point may stand out even from a perfect plane.
    pub allowance: f64,
    /// How many standard deviations of the ground around it are added to that.
    pub deviations: f64,
    /// The least difference in height to each neighbour, and the least slope. Zero asks for nothing.
    pub height: f64,
    pub slope: f64,
}

pub struct Spike {
    pub vertex: u32,
    /// How far it lies above the ground there. It is negative for a pit.
    pub offset: f64,
    /// How far the ground there departs from a plane, as a standard deviation.
    pub spread: f64,
    pub nearest: u32,
}

/// Finds the spikes, and leaves them out of the relief.
pub fn spikes(relief: &mut Relief, limits: SpikeLimits) -> Vec<Spike> {
    let judge = Judge { limits, least: OVERALL_ROUGHNESS * overall_roughness(relief) };
    let vertices = (0..relief.points.len() as u32).into_par_iter().with_min_len(4096);
    let mut suspects: Vec<Spike> = vertices.filter_map(|vertex| judge.spike(relief, vertex)).collect();
    suspects.sort_by(|a, b| b.offset.abs().total_cmp(&a.offset.abs()));

    // A large spike tilts the ground for its neighbours and hides the small ones, so all are judged again without it.
    let mut open: VecDeque<u32> = suspects.iter().map(|spike| spike.vertex).collect();
    let mut is_reopened = vec![false; relief.points.len()];
    let mut spikes = vec![];
    while let Some(vertex) = open.pop_front() {
        let Some(spike) = judge.spike(relief, vertex) else { continue };
        for near in relief.ring(vertex).take(FOLLOWED).flat_map(|neighbour| relief.ring(neighbour).take(FOLLOWED)) {
            if !is_reopened[near as usize] {
                is_reopened[near as usize] = true;
                open.push_back(near);
            }
        }
        relief.parts[vertex as usize] = LEFT_OUT;
        spikes.push(spike);
    }
    spikes
}

fn overall_roughness(relief: &Relief) -> f64 {
    let vertices = sample(relief.points.len()).map(|vertex| vertex as u32);
    let inner = vertices.filter(|vertex| {
        !relief.is_left_out(*vertex) && !relief.neighbours.is_on_rim(*vertex) && relief.ring(*vertex).nth(2).is_some()
    });
    let protrusions: Vec<f64> = inner.map(|vertex| relief.protrusion(vertex, relief.ring(vertex)).abs()).collect();
    if protrusions.len() < ENOUGH_FOR_ROUGHNESS { 0.0 } else { quantile(protrusions.into_iter(), 0.9).unwrap_or(0.0) }
}

struct Judge {
    limits: SpikeLimits,
    /// What is allowed anywhere on this surface.
    least: f64,
}

impl Judge {
    fn spike(&self, relief: &Relief, vertex: u32) -> Option<Spike> {
        if relief.is_left_out(vertex) {
            return None;
        }
        let (point, margin) = (relief.at(vertex), self.limits.allowance / 2.0);
        // This clears nearly every vertex.
        let protrusion = relief.protrusion(vertex, relief.ring(vertex));
        if protrusion.abs() <= margin {
            return None;
        }
        let (ring, sign): (Vec<u32>, f64) = (relief.ring(vertex).collect(), protrusion.signum());
        let is_open = relief.neighbours.is_on_rim(vertex) || 2 * ring.len() <= relief.neighbours.of(vertex).len();
        let rise = sign * beyond(point.z, range(ring.iter().map(|other| relief.at(*other).z)));
        let is_steeper = |slope: f64| {
            ring.iter().all(|other| sign * (point.z - relief.at(*other).z) > slope * relief.run(vertex, *other))
        };
        let SpikeLimits { allowance, deviations, height, slope } = self.limits;
        if ring.len() < 2
            || is_open && rise <= margin
            || height > 0.0 && rise <= height
            || slope > 0.0 && !is_steeper(slope)
        {
            return None;
        }

        let around = relief.surroundings(&[vertex], &ring);
        if around.wide.len() < ENOUGH_AROUND && (ring.len() < 3 || !is_steeper(NEEDLE_SLOPE)) {
            return None;
        }
        let nearest = around.wide[0];
        let excess = sign * around.excess(point) / if is_open { AT_THE_RIM } else { 1.0 };
        let allowed = allowance + deviations * around.spread + UNSEEN_SLOPE * relief.run(vertex, nearest);
        let is_spike = excess > allowed.max(self.least)
            && excess > allowed + LOCAL_ROUGHNESS * local_roughness(relief, vertex, &around.wide);
        is_spike.then(|| Spike { vertex, offset: around.offset(point), spread: around.spread, nearest })
    }
}

/// How far the points around a vertex protrude on average, without the worst, which may be a blunder too.
fn local_roughness(relief: &Relief, vertex: u32, around: &[u32]) -> f64 {
    let protrusions = around.iter().map(|other| {
        relief.protrusion(*other, relief.ring(*other).take(FOLLOWED).filter(|neighbour| *neighbour != vertex)).abs()
    });
    let (sum, worst) = protrusions.fold((0.0, 0.0_f64), |(sum, worst), each| (sum + each, worst.max(each)));
    (sum - worst) / (around.len().max(2) - 1) as f64
}
