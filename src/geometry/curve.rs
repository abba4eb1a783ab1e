//! Curves, with the parameters that IFC gives them.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::{BSpline, Domain};

/// A smooth stretch is cut into so many pieces that none of them turns far.
const PIECES_PER_TURN: f64 = 32.0;
const PIECES_PER_KNOT_SPAN: usize = 8;

#[derive(Debug)]
pub struct Curve {
    pub domain: Domain,
    pub shape: Shape,
}

#[derive(Debug)]
pub enum Shape {
    /// Only the domain is known.
    Opaque,
    Line {
        origin: DVec3,
        step: DVec3,
    },
    /// The unit circle under `frame`. The parameter times `radians` is the angle.
    Conic {
        frame: DAffine3,
        radians: f64,
    },
    Polyline(Vec<DVec3>),
    BSpline(BSpline),
    /// Parts one after the other. A trimmed curve has one.
    Chain(Vec<Part>),
}

/// The stretch of `curve` from `from` to `to`, which the parameters `start` to `start + length` of a chain cover.
#[derive(Debug)]
pub struct Part {
    pub curve: Arc<Curve>,
    pub from: f64,
    pub to: f64,
    pub start: f64,
    pub length: f64,
}

impl Part {
    fn inner(&self, parameter: f64) -> f64 {
        let fraction = if self.length > 0.0 { (parameter - self.start) / self.length } else { 0.0 };
        self.from + (self.to - self.from) * fraction
    }

    fn outer(&self, inner: f64) -> f64 {
        self.start + if self.to == self.from { 0.0 } else { self.length * (inner - self.from) / (self.to - self.from) }
    }
}

impl Curve {
    pub fn polyline(points: Vec<DVec3>) -> Self {
        let is_closed = points.len() > 2 && points.first() == points.last();
        Self {
            domain: Domain::new(0.0, points.len().saturating_sub(1) as f64).closed_if(is_closed),
            shape: Shape::Polyline(points),
        }
    }

    pub fn conic(frame: DAffine3, radians: f64) -> Self {
        Self { domain: Domain::angle(0.0, TAU / radians).closed_if(true), shape: Shape::Conic { frame, radians } }
    }

    /// The arc through three points, or the straight lines through them if they are collinear.
    pub fn arc([start, middle, end]: [DVec3; 3]) -> Self {
        let (a, b) = (middle - start, end - start);
        let normal = a.cross(b);
        if normal.length() <= 1e-12 * a.length() * b.length() {
            return Self::polyline(vec![start, middle, end]);
        }
        let centre =
            start + (b * a.length_squared() - a * b.length_squared()).cross(normal) / (2.0 * normal.length_squared());
        let (x, z) = (start - centre, normal.normalize());
        let turned = (end - centre).dot(z.cross(x)).atan2((end - centre).dot(x));
        Self::trimmed(Arc::new(Self::conic(DAffine3::from_cols(x, z.cross(x), z, centre), 1.0)), 0.0, turned, true)
    }

    pub fn trimmed(basis: Arc<Self>, from: f64, to: f64, is_forward: bool) -> Self {
        let domain = basis.domain.trimmed(from, to, is_forward);
        let to = if basis.domain.period.is_none() {
            to
        } else if is_forward {
            from + domain.high
        } else {
            from - domain.high
        };
        Self { domain, shape: Shape::Chain(vec![Part { curve: basis, from, to, start: 0.0, length: domain.high }]) }
    }

    /// Each segment is a bounded curve, whether it runs forward, and its parametric length.
    pub fn composite(segments: Vec<(Arc<Self>, bool, f64)>) -> Self {
        let mut domain = Domain::new(0.0, 0.0);
        let part = |(curve, is_forward, length): (Arc<Self>, bool, f64)| {
            let (Domain { low, high, slack, .. }, start) = (curve.domain, domain.high);
            domain.high += length;
            domain.slack += slack;
            let (from, to) = if is_forward { (low, high) } else { (high, low) };
            Part { curve, from, to, start, length }
        };
        let shape = Shape::Chain(segments.into_iter().map(part).collect());
        Self { domain, shape }
    }

    pub fn point_at(&self, parameter: f64) -> Option<DVec3> {
        let Domain { low, high, period, .. } = self.domain;
        let wrapped = period
            .filter(|_| !(low..=high).contains(&parameter))
            .map(|period| low + (parameter - low).rem_euclid(period));
        let parameter = wrapped.unwrap_or(parameter);
        match &self.shape {
            Shape::Opaque => None,
            Shape::Line { origin, step } => Some(*origin + *step * parameter),
            Shape::Conic { frame, radians } => {
                Some(frame.transform_point3(DVec2::from_angle(parameter * radians).extend(0.0)))
            }
            Shape::Polyline(points) => {
                let index = (parameter as usize).min(points.len().checked_sub(2)?);
                Some(points[index].lerp(points[index + 1], parameter - index as f64))
            }
            Shape::BSpline(spline) => Some(spline.point_at(parameter)),
            Shape::Chain(parts) => {
                let part = parts.get(parts.partition_point(|part| part.start <= parameter).saturating_sub(1))?;
                part.curve.point_at(part.inner(parameter))
            }
        }
    }

    /// The parameter at which the curve comes nearest to `point`.
    pub fn parameter_of(&self, point: DVec3) -> Option<f64> {
        match &self.shape {
            Shape::Line { origin, step } => Some((point - *origin).dot(*step) / step.length_squared()),
            Shape::Conic { frame, radians } => {
                let local = frame.inverse().transform_point3(point);
                Some(local.y.atan2(local.x).rem_euclid(TAU) / radians)
            }
            _ => self.search(point),
        }
        .filter(|parameter| parameter.is_finite())
    }

    fn search(&self, point: DVec3) -> Option<f64> {
        let distance = |parameter| self.point_at(parameter).map_or(f64::INFINITY, |on_curve| on_curve.distance(point));
        let nearest_within = |pair: &[f64]| {
            let (mut low, mut high) = (pair[0], pair[1]);
            for _ in 0..80 {
                let third = (high - low) / 3.0;
                if distance(low + third) <= distance(high - third) { high -= third } else { low += third }
            }
            (distance(low), low)
        };
        let breaks = self.breaks()?;
        // No point of a gentle piece is further from its start than twice its chord.
        let best_break = breaks.iter().map(|parameter| distance(*parameter)).fold(f64::INFINITY, f64::min);
        let chord =
            |pair: &[f64]| self.point_at(pair[0]).zip(self.point_at(pair[1])).map_or(0.0, |(a, b)| a.distance(b));
        let candidates = breaks.windows(2).filter(|pair| distance(pair[0]) - 2.0 * chord(pair) <= best_break);
        candidates.map(nearest_within).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, parameter)| parameter)
    }

    /// Rising parameters from end to end, between which the curve is smooth and turns little.
    /// It is `None` for a curve that is unbounded, opaque or too intricate.
    pub fn breaks(&self) -> Option<Vec<f64>> {
        let mut allowance = 4_000_000;
        self.breaks_within(self.domain.low, self.domain.high, &mut allowance)
    }

    fn breaks_within(&self, low: f64, high: f64, allowance: &mut usize) -> Option<Vec<f64>> {
        let turns = self.domain.period.map_or(0.0, |period| (high - low) / period);
        if !(high - low).is_finite() || turns > 2.0 {
            return None;
        }
        let own: Vec<f64> = match &self.shape {
            Shape::Opaque => return None,
            Shape::Line { .. } => vec![],
            Shape::Conic { .. } => {
                (0..PIECES_PER_TURN as u32).map(|piece| self.domain.high * f64::from(piece) / PIECES_PER_TURN).collect()
            }
            Shape::Polyline(points) => (0..points.len()).map(|index| index as f64).collect(),
            Shape::BSpline(spline) => {
                let steps = (0..PIECES_PER_KNOT_SPAN).map(|step| step as f64 / PIECES_PER_KNOT_SPAN as f64);
                spline
                    .knots()
                    .windows(2)
                    .flat_map(|span| steps.clone().map(|step| span[0] + (span[1] - span[0]) * step))
                    .collect()
            }
            Shape::Chain(parts) => {
                let mut own = vec![];
                for part in parts {
                    let inner = part.curve.breaks_within(part.from.min(part.to), part.from.max(part.to), allowance)?;
                    own.extend(inner.into_iter().map(|parameter| part.outer(parameter)));
                }
                own
            }
        };
        *allowance = allowance.checked_sub(own.len() + 1)?;
        let shifts = self.domain.period.map_or(vec![0.0], |period| {
            let first = ((low - self.domain.low) / period).floor();
            vec![first * period, (first + 1.0) * period, (first + 2.0) * period]
        });
        let shifted = shifts.into_iter().flat_map(|shift| own.iter().map(move |parameter| parameter + shift));
        let mut breaks: Vec<f64> =
            shifted.filter(|parameter| low < *parameter && *parameter < high).chain([low, high]).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        Some(breaks)
    }
}
