//! Reads curves, as far as parameter ranges and boundaries need them.

use std::sync::Arc;

use foldhash::HashMap;
use glam::{DAffine3, DVec3};

use super::indexed_curve::IndexedCurve;
use super::placement::{axis_placement, cartesian_point, direction};
use crate::geometry::{BSpline, Curve, Domain, Shape, knot_domain};
use crate::model::{Instance, Value};
use crate::schema::{Attribute, Entity, TypeName};
use crate::step::RecordIndex;

/// How deep curves and surfaces may build on each other. A circle ends here.
pub const DEPTH: usize = 48;

/// Why a range cannot be determined: a sentence that goes on from the name of `instance`.
#[derive(Clone, Copy)]
pub struct Undetermined<'m> {
    pub instance: Instance<'m>,
    pub reason: &'static str,
}

pub type Determined<'m, T> = Result<T, Undetermined<'m>>;

pub fn faulty(instance: Instance) -> Undetermined {
    Undetermined { instance, reason: "has missing or faulty values" }
}

pub fn too_deep(instance: Instance) -> Undetermined {
    Undetermined { instance, reason: "builds on itself, or on too long a chain of others" }
}

pub fn unparameterised(instance: Instance) -> Undetermined {
    Undetermined { instance, reason: "has no parameter range that the specification defines" }
}

/// The instance in an attribute that must have one.
pub fn required(instance: Instance<'_>, attribute: Attribute) -> Determined<'_, Instance<'_>> {
    instance.get(attribute).instance().ok_or(faulty(instance))
}

/// What a curve is read for.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Purpose {
    #[default]
    Range,
    /// Its course, for which any parameters do. A curve on a surface is given in that surface's parameters.
    Course,
}

/// A curve, and the number of curves in the longest chain that it builds on, itself included.
type Known<'m> = (Determined<'m, Arc<Curve>>, usize);

/// Reads each curve once.
#[derive(Default)]
pub struct Curves<'m> {
    known: HashMap<(RecordIndex, Purpose), Known<'m>>,
    depth: usize,
    tallest: usize,
}

impl<'m> Curves<'m> {
    pub fn read(&mut self, curve: Instance<'m>, purpose: Purpose) -> Determined<'m, Arc<Curve>> {
        let key = (curve.record(), purpose);
        let (read, height) = match self.known.get(&key) {
            Some(known) => known.clone(),
            None if self.depth >= DEPTH => return Err(too_deep(curve)),
            None => {
                let outer = std::mem::take(&mut self.tallest);
                self.depth += 1;
                let read = self.curve(curve, purpose);
                self.depth -= 1;
                let height = std::mem::replace(&mut self.tallest, outer) + 1;
                let known = (if height > DEPTH { Err(too_deep(curve)) } else { read }, height);
                self.known.insert(key, known.clone());
                known
            }
        };
        self.tallest = self.tallest.max(height);
        read
    }

    fn curve(&mut self, curve: Instance<'m>, purpose: Purpose) -> Determined<'m, Arc<Curve>> {
        let opaque = |domain| Some(Curve { domain, shape: Shape::Opaque });
        let read = match curve.entity() {
            _ if curve.is_miscounted() => None,
            Entity::IfcLine => Some(line(curve)),
            Entity::IfcCircle => Some(conic(curve, [Attribute::Radius; 2])),
            Entity::IfcEllipse => Some(conic(curve, [Attribute::SemiAxis1, Attribute::SemiAxis2])),
            Entity::IfcPolyline => polyline(curve),
            Entity::IfcTrimmedCurve => Some(self.trimmed(curve, purpose)?),
            Entity::IfcIndexedPolyCurve if purpose == Purpose::Course => indexed(curve),
            Entity::IfcPcurve if purpose == Purpose::Course => {
                return self.read(required(curve, Attribute::ReferenceCurve)?, purpose);
            }
            Entity::IfcPcurve => opaque(self.read(required(curve, Attribute::ReferenceCurve)?, purpose)?.domain),
            Entity::IfcOffsetCurve2D | Entity::IfcOffsetCurve3D | Entity::IfcOffsetCurveByDistances => {
                opaque(self.read(required(curve, Attribute::BasisCurve)?, purpose)?.domain)
            }
            Entity::IfcPolynomialCurve => opaque(Domain::UNBOUNDED),
            _ if curve.is_a(Entity::IfcSpiral) => opaque(Domain::UNBOUNDED),
            _ if curve.is_a(Entity::IfcSurfaceCurve) => {
                return self.read(required(curve, Attribute::Curve3D)?, purpose);
            }
            _ if curve.is_a(Entity::IfcCompositeCurve) => Some(self.composite(curve, purpose)?),
            _ if curve.is_a(Entity::IfcBSplineCurve) => Some(bspline(curve)?),
            _ => return Err(unparameterised(curve)),
        };
        read.map(Arc::new).ok_or(faulty(curve))
    }

    fn trimmed(&mut self, curve: Instance<'m>, purpose: Purpose) -> Determined<'m, Curve> {
        let basis = self.read(required(curve, Attribute::BasisCurve)?, purpose)?;
        let prefers_points = curve.get(Attribute::MasterRepresentation).enumeration() == Some("CARTESIAN");
        let mut has_point = false;
        let mut trim = |attribute| {
            let written = curve.get(attribute).items().find_map(Value::number);
            let point =
                curve.get(attribute).items().find_map(cartesian_point).filter(|_| prefers_points || written.is_none());
            let located = point.and_then(|point| basis.parameter_of(point));
            has_point |= located.is_some();
            located
                .or(written)
                .ok_or(Undetermined { instance: curve, reason: "has a trim that cannot be located on its basis" })
        };
        let (from, to) = (trim(Attribute::Trim1)?, trim(Attribute::Trim2)?);
        let is_forward = curve.get(Attribute::SenseAgreement).boolean().ok_or(faulty(curve))?;
        let mut trimmed = Curve::trimmed(basis, from, to, is_forward);
        if has_point {
            // Coordinates are rounded more coarsely than parameters, often to the millimetre.
            let (end, step) = (trimmed.domain.high, 1e-4 * trimmed.domain.span());
            let travelled = trimmed.point_at(end).zip(trimmed.point_at(end - step)).map_or(0.0, |(a, b)| a.distance(b));
            trimmed.domain.slack += step * (curve.model().units().in_model(1e-3) / travelled).min(1.0);
        }
        Some(trimmed).filter(|trimmed| trimmed.domain.span().is_finite()).ok_or(faulty(curve))
    }

    fn composite(&mut self, curve: Instance<'m>, purpose: Purpose) -> Determined<'m, Curve> {
        let (mut segments, mut is_closed) = (vec![], false);
        for segment in curve.get(Attribute::Segments).items() {
            let segment = segment.instance().ok_or(faulty(curve))?;
            is_closed = segment.get(Attribute::Transition).enumeration() != Some("DISCONTINUOUS");
            segments.push(if segment.is_a(Entity::IfcCurveSegment) {
                measured_segment(segment)?
            } else {
                self.segment(segment, purpose)?
            });
        }
        let composite = Curve::composite(segments);
        Ok(Curve { domain: composite.domain.closed_if(is_closed), ..composite })
    }

    fn segment(&mut self, segment: Instance<'m>, purpose: Purpose) -> Determined<'m, (Arc<Curve>, bool, f64)> {
        let parent = required(segment, Attribute::ParentCurve)?;
        let given_length = segment.get(Attribute::ParamLength).number();
        let curve = match (self.read(parent, purpose), given_length) {
            (Err(_), Some(length)) => Arc::new(Curve { domain: Domain::new(0.0, length), shape: Shape::Opaque }),
            (curve, _) => curve?,
        };
        let length = Some(given_length.unwrap_or(curve.domain.span())).filter(|length| length.is_finite());
        let length = length
            .ok_or(Undetermined { instance: parent, reason: "is unbounded, so it gives its segment no length" })?;
        Ok((curve, segment.get(Attribute::SameSense).boolean().unwrap_or(true), length))
    }
}

/// An IfcCurveSegment has a parametric length only if it gives its length as a parameter.
fn measured_segment(segment: Instance<'_>) -> Determined<'_, (Arc<Curve>, bool, f64)> {
    let length = segment.get(Attribute::SegmentLength);
    let length = length.number().filter(|_| length.type_name() == Some(TypeName::IfcParameterValue));
    let length = length
        .ok_or(Undetermined { instance: segment, reason: "gives its length as a distance, not as a parameter" })?
        .abs();
    Ok((Arc::new(Curve { domain: Domain::new(0.0, length), shape: Shape::Opaque }), true, length))
}

fn line(line: Instance) -> Curve {
    let vector = line.get(Attribute::Dir);
    let shape = || {
        let step = direction(vector.get(Attribute::Orientation))? * vector.get(Attribute::Magnitude).number()?;
        Some(Shape::Line { origin: cartesian_point(line.get(Attribute::Pnt))?, step })
    };
    Curve { domain: Domain::UNBOUNDED, shape: shape().unwrap_or(Shape::Opaque) }
}

fn conic(conic: Instance, semi_axes: [Attribute; 2]) -> Curve {
    let frame = || {
        let [a, b] = semi_axes.map(|attribute| conic.get(attribute).number().filter(|length| *length > 0.0));
        Some(
            axis_placement(conic.get(Attribute::Position).instance()?)? * DAffine3::from_scale(DVec3::new(a?, b?, 1.0)),
        )
    };
    let curve = Curve::conic(frame().unwrap_or_default(), conic.model().units().radians);
    if frame().is_some() { curve } else { Curve { shape: Shape::Opaque, ..curve } }
}

fn polyline(polyline: Instance) -> Option<Curve> {
    let points = polyline.get(Attribute::Points);
    let domain = Domain::new(0.0, points.count().filter(|count| *count >= 2)? as f64 - 1.0);
    let points: Option<Vec<DVec3>> = points.items().map(cartesian_point).collect();
    Some(points.map_or(Curve { domain, shape: Shape::Opaque }, Curve::polyline))
}

fn indexed(curve: Instance) -> Option<Curve> {
    let curve = IndexedCurve(curve);
    let points: Vec<DVec3> = curve.points().items().map(|point| Some(point.coordinates()?.0)).collect::<Option<_>>()?;
    let Some(segments) = curve.segments() else { return Some(Curve::polyline(points)) };
    let mut parts = vec![];
    for segment in segments {
        let points = segment.resolve(&points)?;
        let part = if segment.is_arc() { Curve::arc(points.try_into().ok()?) } else { Curve::polyline(points) };
        parts.push((Arc::new(part), true, 1.0));
    }
    Some(Curve::composite(parts))
}

/// Knots with their multiplicities.
pub fn knots(spline: Instance, knots: Attribute, multiplicities: Attribute) -> Option<Vec<(f64, usize)>> {
    let (knots, multiplicities) = (spline.get(knots), spline.get(multiplicities));
    let pair = |(knot, multiplicity): (Value, Value)| Some((knot.number()?, multiplicity.integer()?.try_into().ok()?));
    (knots.count()? == multiplicities.count()?)
        .then(|| knots.items().zip(multiplicities.items()).map(pair).collect())?
}

pub fn unfit_knots(instance: Instance) -> Undetermined {
    Undetermined { instance, reason: "has knots that do not fit its degree and control points" }
}

fn bspline(curve: Instance<'_>) -> Determined<'_, Curve> {
    let control_points = curve.get(Attribute::ControlPointsList);
    let degree = curve.get(Attribute::Degree).integer().and_then(|degree| usize::try_from(degree).ok());
    let (degree, count) = degree.filter(|degree| *degree > 0).zip(control_points.count()).ok_or(faulty(curve))?;
    let knots = if curve.is_a(Entity::IfcBezierCurve) {
        // A Bézier curve has a knot at each whole number, one span for each `degree` control points.
        let spans = count.saturating_sub(1) / degree;
        Some((0..=spans).map(|knot| (knot as f64, degree + usize::from(knot == 0 || knot == spans))).collect())
    } else {
        knots(curve, Attribute::Knots, Attribute::KnotMultiplicities)
    };
    let knots: Vec<(f64, usize)> = knots.ok_or(unfit_knots(curve))?;
    let domain = knot_domain(&knots, degree, count).ok_or(unfit_knots(curve))?;
    let points: Option<Vec<DVec3>> = control_points.items().map(cartesian_point).collect();
    let weights: Vec<f64> = curve.get(Attribute::WeightsData).items().filter_map(Value::number).collect();
    let shape =
        points.and_then(|points| BSpline::new(&knots, degree, &points, &weights)).map_or(Shape::Opaque, Shape::BSpline);
    Ok(Curve { domain: domain.closed_if(curve.get(Attribute::ClosedCurve).boolean() == Some(true)), shape })
}
