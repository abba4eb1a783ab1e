//! A vertical alignment, in the plane of distance along the plan and height.

use glam::DVec2;

use super::{Curvature, Ease, Element, Polynomial, Pose, Transition};

#[derive(Debug)]
pub struct Profile {
    /// By the distance at which they start. There is at least one.
    elements: Vec<Element>,
}

impl Profile {
    /// Elements without length are left out, as in a plan.
    pub fn new(mut elements: Vec<Element>) -> Option<Self> {
        if elements.iter().any(|element| element.length > 0.0) {
            elements.retain(|element| element.length > 0.0);
        }
        elements.sort_by(|a, b| a.start.point.x.total_cmp(&b.start.point.x));
        (!elements.is_empty()).then_some(Self { elements })
    }

    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// Beyond the ends of the profile, its first or last gradient goes on.
    pub fn pose_over(&self, distance: f64) -> Pose {
        let index = self.elements.partition_point(|element| element.start.point.x < distance).saturating_sub(1);
        self.elements[index].pose_over(distance)
    }

    /// Whether a distance lies between its ends, with room for their rounding.
    pub fn covers(&self, distance: f64) -> bool {
        let (from, to) = (self.elements[0].start.point.x, self.elements[self.elements.len() - 1].end.point.x);
        let room = 1e-4 * (to - from);
        from - room <= distance && distance <= to + room
    }
}

/// Vertical curves as design parameters give them: by their start, their length in plan and their last gradient.
impl Element {
    pub fn parabola(start: Pose, run: f64, end_gradient: f64) -> Option<Self> {
        let gradient = start.direction.tan();
        let bend = (end_gradient - gradient) / (2.0 * run);
        let curve = Polynomial(vec![DVec2::ZERO, DVec2::new(1.0, gradient), DVec2::new(0.0, bend)]);
        Self::polynomial(start, curve, 0.0, run)
    }

    pub fn vertical_arc(start: Pose, run: f64, end_gradient: f64) -> Option<Self> {
        Self::stretched(start, run, end_gradient, |turn, length| Curvature::Constant(turn / length))
    }

    /// A clothoid that is straight at its start, or else at its end.
    pub fn vertical_clothoid(start: Pose, run: f64, end_gradient: f64, starts_straight: bool) -> Option<Self> {
        Self::stretched(start, run, end_gradient, |turn, length| {
            let (from, to) = if starts_straight { (0.0, 2.0 * turn / length) } else { (2.0 * turn / length, 0.0) };
            Curvature::Transition(Transition { ease: Ease::Linear, from, to, length, sway: 0.0 })
        })
    }

    /// The turn fixes the shape, so one of length 1 tells how long the curve has to be.
    fn stretched(start: Pose, run: f64, end_gradient: f64, law: impl Fn(f64, f64) -> Curvature) -> Option<Self> {
        let turn = end_gradient.atan() - start.direction;
        let unit = Self::new(Pose { point: DVec2::ZERO, ..start }, 1.0, law(turn, 1.0))?;
        let length = run / unit.end.point.x;
        Self::new(start, length, law(turn, length))
    }
}
