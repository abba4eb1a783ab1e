//! `survey/breakline-endpoint`, `survey/breakline-degenerate` and `survey/no-points`: the breaklines of a site survey
//! may only connect its points.

use std::cell::OnceCell;

use foldhash::HashMap;
use glam::DVec3;

use super::{Origin, Segment, Survey};
use crate::finding::Findings;
use crate::geometry::NearestPoints;
use crate::model::{Instance, Value};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity};
use crate::step::RecordIndex;

/// What became of a point that a breakline uses.
#[derive(Clone, Copy)]
enum Vertex {
    /// It is this survey point, or within tolerance of it.
    Point(u32),
    Off {
        at: DVec3,
        nearest: u32,
        distance: f64,
    },
    /// Another rule has reported it.
    LeftOut,
}

/// Adds the sound segments of `lines` to the survey, and reports the others.
pub(super) fn check(
    survey: &mut Survey,
    set: Instance,
    lines: &[Instance],
    left_out: &[Instance],
    findings: &mut Findings,
) {
    if lines.is_empty() {
        return;
    }
    let has_no_points = survey.points.is_empty() && survey.is_whole && left_out.is_empty();
    if has_no_points {
        let message = format!("the set has {} but no survey points", crate::words::amount(lines.len(), "line"));
        survey.report(findings, Rule::SURVEY_NO_POINTS, (set.into(), survey.subject.record()), None, message);
    }
    let mut resolver =
        Resolver { vertices: known_vertices(survey, lines, left_out), nearest: OnceCell::new(), has_no_points };
    for line in lines {
        let references = line.get(Attribute::Points).items();
        let vertices: Vec<(Value, Vertex)> =
            references.map(|vertex| (vertex, resolver.vertex(survey, vertex, findings))).collect();
        let is_closed = vertices.len() > 1 && vertices[0].0.instance() == vertices[vertices.len() - 1].0.instance();
        for (reference, vertex) in &vertices[usize::from(is_closed)..] {
            check_endpoint(survey, *reference, *vertex, findings);
        }
        let before = survey.segments.len();
        for pair in vertices.windows(2) {
            if let (true, Vertex::Point(from), Vertex::Point(to)) =
                (check_length(survey, pair, findings), pair[0].1, pair[1].1)
            {
                survey.segments.push(Segment {
                    ends: [from, to],
                    place: pair[0].0.into(),
                    product: survey.subject.record(),
                });
            }
        }
        survey.breaklines += usize::from(survey.segments.len() > before);
    }
}

/// The vertices that are elements of the set themselves. Any other is `None` until it is looked at.
fn known_vertices(survey: &Survey, lines: &[Instance], left_out: &[Instance]) -> HashMap<RecordIndex, Option<Vertex>> {
    let used = lines.iter().flat_map(|line| line.get(Attribute::Points).instances());
    let mut vertices: HashMap<_, _> = used.map(|vertex| (vertex.record(), None)).collect();
    for (origin, point) in survey.origins.iter().zip(0..) {
        if let Some(vertex) = origin.place.owner().and_then(|record| vertices.get_mut(&record)) {
            *vertex = Some(Vertex::Point(point));
        }
    }
    vertices.extend(left_out.iter().map(|point| (point.record(), Some(Vertex::LeftOut))));
    vertices
}

struct Resolver {
    vertices: HashMap<RecordIndex, Option<Vertex>>,
    nearest: OnceCell<NearestPoints>,
    /// Then the vertices themselves are facetted.
    has_no_points: bool,
}

impl Resolver {
    fn vertex(&mut self, survey: &mut Survey, reference: Value, findings: &mut Findings) -> Vertex {
        let Some(point) = reference.instance_of(Entity::IfcCartesianPoint) else { return Vertex::LeftOut };
        let mut resolve = || {
            let (at, origin) = survey.read_point(point)?;
            if self.has_no_points {
                return survey.add_point(at, Origin { is_vertex: true, ..origin }, findings).map(Vertex::Point);
            }
            survey.check_range(at, origin, findings).then_some(())?;
            let points = self.nearest.get_or_init(|| NearestPoints::new(&survey.points));
            let (nearest, distance) = points.within(at, survey.tolerance).or_else(|| points.to(at))?;
            Some(if distance <= survey.tolerance {
                Vertex::Point(nearest)
            } else {
                Vertex::Off { at, nearest, distance }
            })
        };
        *self.vertices.entry(point.record()).or_default().get_or_insert_with(|| resolve().unwrap_or(Vertex::LeftOut))
    }
}

fn check_endpoint(survey: &Survey, reference: Value, vertex: Vertex, findings: &mut Findings) {
    let (Vertex::Off { at, nearest, distance }, Some(point)) = (vertex, reference.instance()) else { return };
    let (model, target) = (point.model(), survey.points[nearest as usize]);
    let gap = model.units().length(distance);
    let message = if at.truncate().distance(target.truncate()) <= survey.tolerance {
        format!("breakline ends {gap} {} the nearest survey point", if at.z > target.z { "above" } else { "below" })
    } else {
        format!("breakline ends {gap} from the nearest survey point")
    };
    let id = survey.place_of(nearest).owner().map_or(0, |record| model.file().id(record));
    survey
        .report(
            findings,
            Rule::SURVEY_BREAKLINE_ENDPOINT,
            (reference.into(), survey.subject.record()),
            Some(at),
            message,
        )
        .help(format!("snap it to #{id}, or add {point} to the survey points"))
        .related(point, "this vertex")
        .related(survey.place_of(nearest), "nearest survey point");
}

/// Tells whether a segment has length in plan, and reports it if not.
fn check_length(survey: &Survey, ends: &[(Value, Vertex)], findings: &mut Findings) -> bool {
    let position = |(_, vertex): (Value, Vertex)| match vertex {
        Vertex::Point(point) => Some(survey.points[point as usize]),
        Vertex::Off { at, .. } => Some(at),
        Vertex::LeftOut => None,
    };
    let Some((from, to)) = position(ends[0]).zip(position(ends[1])) else { return false };
    if from.truncate().distance(to.truncate()) > survey.tolerance {
        return true;
    }
    let units = survey.subject.model().units();
    let (rise, place) = ((to.z - from.z).abs(), units.position(&[to.x, to.y]));
    let message = if rise > survey.tolerance {
        format!("breakline segment is vertical: it spans {} in height at {place}", units.length(rise))
    } else {
        format!("breakline segment has no length: it repeats the vertex at {place}")
    };
    let draft = survey.report(
        findings,
        Rule::SURVEY_BREAKLINE_DEGENERATE,
        (ends[1].0.into(), survey.subject.record()),
        Some(to),
        message,
    );
    draft.related(ends[0].0, "the vertex before");
    if rise > survey.tolerance {
        draft.help("a terrain cannot be vertical: set the top and the foot a few millimetres apart in plan");
    }
    false
}
