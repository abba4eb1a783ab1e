//! The geometry that design parameters describe.

use glam::DVec2;

use super::SegmentKind;
use crate::geometry::alignment::{Cant, CantPiece, Canting, Curvature, Ease, Element, Polynomial, Pose, Transition};
use crate::model::Instance;
use crate::schema::Attribute;
use crate::semantic::placement::cartesian_point;

/// The values of an IfcAlignmentHorizontalSegment.
#[derive(Debug, Clone, Copy)]
pub struct HorizontalDesign {
    pub kind: SegmentKind,
    pub start: Pose,
    /// At its start and its end.
    pub curvatures: [f64; 2],
    pub length: f64,
    /// As in [`Transition`].
    pub sway: f64,
}

impl HorizontalDesign {
    /// `distance` is where it starts along the alignment.
    pub(super) fn read(parameters: Instance, distance: f64, cant: Option<&Cant>) -> Option<Self> {
        let number = |attribute| parameters.get(attribute).number();
        // A radius of 0 stands for a straight.
        let curvature = |attribute| number(attribute).map(|radius| if radius == 0.0 { 0.0 } else { 1.0 / radius });
        let (kind, length) = (SegmentKind::of(parameters)?, number(Attribute::SegmentLength)?);
        let mut sway = 0.0;
        if let (Some(Ease::Viennese), Some(cant)) = (kind.ease, cant) {
            let tilting = cant.at(distance + length).tilt - cant.at(distance).tilt;
            sway = number(Attribute::GravityCenterLineHeight).unwrap_or(0.0) * tilting;
        }
        let start = Pose {
            point: cartesian_point(parameters.get(Attribute::StartPoint))?.truncate(),
            direction: number(Attribute::StartDirection)? * parameters.model().units().radians,
        };
        let curvatures = [curvature(Attribute::StartRadiusOfCurvature)?, curvature(Attribute::EndRadiusOfCurvature)?];
        Some(Self { kind, start, curvatures, length, sway })
    }

    pub fn is_curve(&self) -> bool {
        self.kind.keyword != "LINE" && self.length > 0.0
    }

    /// Where IFC leaves room for several readings, the one is taken that ends nearest to `next`.
    pub(super) fn element(&self, next: Option<DVec2>) -> Option<Element> {
        let Self { start, curvatures: [from, to], length, sway, .. } = *self;
        let curvature = match (self.kind.keyword, self.kind.ease) {
            ("LINE", _) => Curvature::Constant(0.0),
            ("CUBIC", _) if from != to && length > 0.0 => return nearest(self.cubics(), next),
            ("CIRCULARARC" | "CUBIC", _) => Curvature::Constant(from),
            (_, ease) => Curvature::Transition(Transition { ease: ease?, from, to, length, sway }),
        };
        Element::new(start, length, curvature)
    }

    /// The cubic is y = x³ / 6RL. Railways differ in whether L, and the length of the segment, are measured along the
    /// curve or along the x axis.
    fn cubics(&self) -> [Option<Element>; 3] {
        let [from, to] = self.curvatures;
        let cubic =
            |run: f64| Polynomial(vec![DVec2::ZERO, DVec2::X, DVec2::ZERO, DVec2::new(0.0, (to - from) / (6.0 * run))]);
        // Its ends, in its own lengths from the inflection.
        let ends = [from / (to - from), to / (to - from)];
        let along_curve = |run: f64| {
            let [first, last] = ends.map(|end| cubic(run).parameter_after(0.0, end * self.length));
            first.zip(last)
        };
        let mut run = self.length;
        for _ in 0..8 {
            run = along_curve(run).map_or(run, |(first, last)| last - first);
        }
        let measured_along_curve = |run: f64| {
            let (first, last) = along_curve(run)?;
            Element::polynomial(self.start, cubic(run), first, last)
        };
        [
            measured_along_curve(self.length),
            measured_along_curve(run),
            Element::polynomial(self.start, cubic(self.length), ends[0] * self.length, ends[1] * self.length),
        ]
    }
}

fn nearest(readings: impl IntoIterator<Item = Option<Element>>, next: Option<DVec2>) -> Option<Element> {
    let miss = |element: &Element| next.map_or(0.0, |next| element.end.point.distance(next));
    readings.into_iter().flatten().min_by(|a, b| miss(a).total_cmp(&miss(b)))
}

/// The distance and the height at which an IfcAlignmentVerticalSegment starts.
pub(super) fn vertical_start(parameters: Instance) -> Option<DVec2> {
    let number = |attribute| parameters.get(attribute).number();
    Some(DVec2::new(number(Attribute::StartDistAlong)?, number(Attribute::StartHeight)?))
}

/// The gradients and the length fix the curve, so its radius is not read.
pub(super) fn vertical(parameters: Instance, next: Option<DVec2>) -> Option<Element> {
    let number = |attribute| parameters.get(attribute).number();
    let (gradient, run) = (number(Attribute::StartGradient)?, number(Attribute::HorizontalLength)?);
    let start = Pose { point: vertical_start(parameters)?, direction: gradient.atan() };
    let end_gradient = number(Attribute::EndGradient);
    match SegmentKind::of(parameters)?.keyword {
        _ if run < 0.0 => None,
        "CONSTANTGRADIENT" => Element::new(start, run * gradient.hypot(1.0), Curvature::Constant(0.0)),
        "PARABOLICARC" => Element::parabola(start, run, end_gradient?),
        "CIRCULARARC" => Element::vertical_arc(start, run, end_gradient?),
        // Nothing says which of its ends is the straight one.
        "CLOTHOID" => {
            nearest([true, false].map(|end| Element::vertical_clothoid(start, run, end_gradient?, end)), next)
        }
        _ => None,
    }
}

/// Of an IfcAlignmentCantSegment: the heights of the left and the right rail, at its start and at its end.
pub fn rail_heights(parameters: Instance) -> Option<[[f64; 2]; 2]> {
    let number = |attribute| parameters.get(attribute).number();
    let (left, right) = (number(Attribute::StartCantLeft)?, number(Attribute::StartCantRight)?);
    let end = [number(Attribute::EndCantLeft).unwrap_or(left), number(Attribute::EndCantRight).unwrap_or(right)];
    Some([[left, right], end])
}

pub(super) fn cant(parameters: Instance, rail_head_distance: Option<f64>) -> Option<CantPiece> {
    let number = |attribute| parameters.get(attribute).number();
    let (start, length) = (number(Attribute::StartDistAlong)?, number(Attribute::HorizontalLength)?);
    let [from, to] = rail_heights(parameters)?.map(|[left, right]| Canting {
        lift: left.midpoint(right),
        tilt: rail_head_distance.map_or(0.0, |apart| ((right - left) / apart).clamp(-1.0, 1.0).asin()),
    });
    let ease = SegmentKind::of(parameters)?.ease.unwrap_or(Ease::Linear);
    let law = Curvature::Transition(Transition { ease, from: 0.0, to: 1.0, length, sway: 0.0 });
    Some(CantPiece { start, length, from, to, law })
}
