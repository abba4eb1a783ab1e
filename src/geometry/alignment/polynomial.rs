//! Plane curves whose coordinates are polynomials of a parameter: cubic transitions and vertical parabolas.

use glam::DVec2;

use super::quadrature::integrate;

/// Newton's method doubles the right digits with each step, so it has long ended here if it ends at all.
pub(super) const NEWTON_STEPS: usize = 24;

/// The factors of the powers from 0 up, for x and y.
#[derive(Debug, Clone)]
pub struct Polynomial(pub Vec<DVec2>);

impl Polynomial {
    pub fn point(&self, parameter: f64) -> DVec2 {
        self.0.iter().rev().fold(DVec2::ZERO, |sum, factor| sum * parameter + *factor)
    }

    pub fn velocity(&self, parameter: f64) -> DVec2 {
        let terms = self.0.iter().enumerate().skip(1).rev();
        terms.fold(DVec2::ZERO, |sum, (power, factor)| sum * parameter + *factor * power as f64)
    }

    /// Along the curve. It is negative if `to` is less than `from`.
    pub fn length(&self, from: f64, to: f64) -> f64 {
        const PIECES: u8 = 4;
        let at = |piece: u8| from + (to - from) * f64::from(piece) / f64::from(PIECES);
        let speed = |parameter| self.velocity(parameter).length();
        (0..PIECES).map(|piece| integrate(at(piece), at(piece + 1), speed)).sum()
    }

    /// The parameter that lies this far along the curve from `from`.
    pub fn parameter_after(&self, from: f64, length: f64) -> Option<f64> {
        let (mut parameter, mut excess) = (from, -length);
        for _ in 0..NEWTON_STEPS {
            if excess.abs() <= 1e-12 * length.abs() {
                return Some(parameter);
            }
            parameter -= excess / self.velocity(parameter).length();
            excess = self.length(from, parameter) - length;
        }
        // Far from the origin, the parameter has too few digits left for the bound above.
        (excess.abs() <= 1e-9 * (length.abs() + from.abs())).then_some(parameter)
    }
}
