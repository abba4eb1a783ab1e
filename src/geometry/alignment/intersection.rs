//! Where two paths cross in plan, such as the axes of a grid.

use glam::DVec2;

use super::polynomial::NEWTON_STEPS;
use super::{Path, Pose};

/// The shares of a path's length from which a search starts.
const STARTS: [f64; 4] = [0.375, 0.875, 0.125, 0.625];

/// The curve at a constant distance to the left of a path.
#[derive(Clone, Copy)]
pub struct Parallel<'p> {
    pub path: &'p Path,
    pub offset: f64,
}

impl Parallel<'_> {
    /// The point and the unit tangent.
    fn at(self, distance: f64) -> Option<(DVec2, DVec2)> {
        let frame = self.path.frame_at(distance)?;
        let tangent = frame.x_axis.truncate().try_normalize()?;
        Some((frame.translation.truncate() + tangent.perp() * self.offset, tangent))
    }

    fn start(self, share: f64) -> f64 {
        Some(self.path.range().high * share).filter(|distance| distance.is_finite()).unwrap_or(0.0)
    }

    /// How far a distance lies beyond the ends.
    fn overshoot(self, distance: f64) -> f64 {
        let range = self.path.range();
        (range.low - distance).max(distance - range.high).max(0.0)
    }
}

/// The crossing, with the direction of the first path. Paths go straight on beyond their ends, but a crossing between
/// the ends is preferred.
pub fn intersection(first: Parallel, second: Parallel) -> Option<Pose> {
    let mut best: Option<(f64, Pose)> = None;
    for shares in STARTS.into_iter().flat_map(|share| STARTS.map(|other| (share, other))) {
        let Some((overshoot, pose)) = search(first, second, first.start(shares.0), second.start(shares.1)) else {
            continue;
        };
        if overshoot == 0.0 {
            return Some(pose);
        }
        if best.is_none_or(|(least, _)| overshoot < least) {
            best = Some((overshoot, pose));
        }
    }
    best.map(|(_, pose)| pose)
}

/// Moves along both paths to where their tangents cross, until the points meet.
fn search(first: Parallel, second: Parallel, mut along_first: f64, mut along_second: f64) -> Option<(f64, Pose)> {
    for _ in 0..2 * NEWTON_STEPS {
        let ((point, tangent), (other_point, other_tangent)) = (first.at(along_first)?, second.at(along_second)?);
        let (apart, sine) = (other_point - point, tangent.perp_dot(other_tangent));
        if sine.abs() < 1e-9 {
            return None;
        }
        let (first_step, second_step) = (apart.perp_dot(other_tangent) / sine, apart.perp_dot(tangent) / sine);
        if apart.length() <= 1e-8 * (1.0 + along_first.abs() + along_second.abs()) {
            let overshoot = first.overshoot(along_first) + second.overshoot(along_second);
            return Some((overshoot, Pose { point: point + tangent * first_step, direction: tangent.to_angle() }));
        }
        along_first += first_step;
        along_second += second_step;
    }
    None
}
