//! The test facetation of each survey. `facet/too-few-points` and `facet/collinear` end it, and `facet/unchecked` and
//! `facet/coordinate-range` tell what takes no part.

mod breaklines;
mod coincident;
mod heights;
mod outlier;
mod sliver;

use glam::DVec3;

use super::Checked;
use super::survey::{Survey, global_id};
use crate::finding::{Findings, Product, SurveySummary, Terrain, TerrainKind};
use crate::geometry::{Facetation, PlanPositions, is_collinear};
use crate::rules::Rule;
use crate::semantic::units::Units;
use crate::settings::Settings;
use crate::words::amount;

/// A survey reduced to its distinct plan positions, which are the vertices of its facetation.
struct Plan<'s> {
    survey: &'s Survey<'s>,
    settings: &'s Settings,
    units: &'s Units,
    positions: PlanPositions,
    /// The lowest point of each position.
    vertices: Vec<DVec3>,
}

impl Plan<'_> {
    /// The survey point that stands for a vertex.
    fn point(&self, vertex: u32) -> u32 {
        self.positions.points_at(vertex)[0]
    }

    /// The heights of all points at a vertex, lowest first.
    fn heights(&self, vertex: u32) -> impl DoubleEndedIterator<Item = f64> {
        self.positions.points_at(vertex).iter().map(|point| self.survey.points[*point as usize].z)
    }

    fn place_in_plan(&self, point: DVec3) -> String {
        self.units.position(&[point.x, point.y])
    }
}

pub fn check(survey: &Survey, settings: &Settings) -> Checked {
    let mut checked = Checked::default();
    let findings = &mut checked.findings;
    let product = |point: u32| global_id(survey.subject.model(), survey.origins[point as usize].product);
    let positions = PlanPositions::new(&survey.points, survey.tolerance, product);
    let vertices = positions.iter().map(|points| survey.points[points[0] as usize]).collect();
    let plan = Plan { survey, settings, units: survey.subject.model().units(), positions, vertices };
    let segments: Vec<[u32; 2]> =
        survey.segments.iter().map(|segment| segment.ends.map(|end| plan.positions.of_point(end))).collect();

    coincident::check(&plan, findings);
    let facetation = check_extent(&plan, findings).then(|| check_surface(&plan, &segments, findings)).flatten();
    let summary = SurveySummary {
        product: Product::of(survey.subject),
        points: plan.vertices.len(),
        breaklines: survey.breaklines,
        triangles: facetation.as_ref().map_or(0, |facetation| facetation.triangles().len()),
        plan_area: facetation.as_ref().map_or(0.0, Facetation::plan_area) * plan.units.metres.powi(2),
        surveyed_area: facetation.as_ref().map_or(0.0, Facetation::plan_area) * plan.units.metres.powi(2),
        figures: None,
        is_pool: false,
        not_ground: 0,
    };
    let terrain = settings.keeps_terrain.then(|| Terrain {
        kind: TerrainKind::Survey,
        product: Some(summary.product.clone()),
        triangles: facetation.iter().flat_map(Facetation::triangles).collect(),
        breaklines: chains(survey, &segments),
        points: plan.vertices,
        is_fill: vec![],
        names: vec![],
    });
    checked.summary.surveys.push(summary);
    checked.summary.terrain.extend(terrain);
    checked
}

/// Tells whether the points span an area, and reports it if not.
fn check_extent(plan: &Plan, findings: &mut Findings) -> bool {
    let (rule, message) = match plan.vertices[..] {
        [] | [_] | [_, _] => {
            let count = amount(plan.vertices.len(), "distinct plan position");
            (Rule::FACET_TOO_FEW_POINTS, format!("the survey has {count}, and a surface needs at least 3"))
        }
        _ if is_collinear(&plan.vertices, plan.survey.tolerance) => {
            let (count, tolerance) = (plan.vertices.len(), plan.units.length(plan.survey.tolerance));
            (
                Rule::FACET_COLLINEAR,
                format!("all {count} points lie within {tolerance} of one line in plan, so they span no surface"),
            )
        }
        _ => return true,
    };
    if plan.survey.is_whole {
        plan.survey.report_whole(findings, rule, message);
    }
    false
}

fn check_surface(plan: &Plan, segments: &[[u32; 2]], findings: &mut Findings) -> Option<Facetation> {
    let (facetation, is_null) = rayon::join(
        || Facetation::new(&plan.vertices, segments, plan.survey.tolerance),
        || {
            outlier::check(plan, findings);
            heights::check_flat(plan, findings);
            heights::check_null(plan, findings)
        },
    );
    let Some(facetation) = facetation else {
        plan.survey.report_whole(
            findings,
            Rule::FACET_UNCHECKED,
            "the points are too close together to be triangulated".into(),
        );
        return None;
    };
    breaklines::check_crossings(plan, &facetation, findings);
    breaklines::check_heights(plan, &facetation, findings);
    heights::check_spikes(plan, &facetation, &is_null, findings);
    sliver::check(plan, &facetation, findings);
    Some(facetation)
}

/// Joins the segments of each line that follow each other.
fn chains(survey: &Survey, segments: &[[u32; 2]]) -> Vec<Vec<u32>> {
    let mut chains: Vec<Vec<u32>> = vec![];
    let mut line = None;
    for (&[from, to], segment) in segments.iter().zip(&survey.segments).filter(|([from, to], _)| from != to) {
        let is_same_line = line.replace((segment.place.owner(), segment.product)) == line;
        match chains.last_mut() {
            Some(chain) if is_same_line && chain.last() == Some(&from) => chain.push(to),
            _ => chains.push(vec![from, to]),
        }
    }
    chains
}
