//! The test facetation of each survey. `facet/too-few-points` and `facet/collinear` end it, `facet/flat` asks for
//! heights, and `facet/unchecked` and `facet/coordinate-range` tell what takes no part.

mod accuracy;
mod breaklines;
mod coincident;
pub mod extent;
mod gap;
pub mod ground;
mod near_points;
pub mod null_height;
mod outlier;
mod sliver;
mod spike;
mod step;

use glam::DVec3;

pub use accuracy::check as check_accuracy;
use ground::{Ground, Source};

use super::Checked;
use super::survey::{Kind, Survey, global_id};
use super::terrain::{Examined, Surface};
use crate::finding::{Draft, Findings, Product, SurveySummary, Terrain, TerrainFigures, TerrainKind};
use crate::geometry::{Bounds, Breaklines, Facetation, Fill, LEFT_OUT, PlanPositions, is_collinear, range};
use crate::model::Place;
use crate::rules::{Rule, Threshold};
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
    /// The vertices whose heights conflict with another at or near their position, sorted.
    in_doubt: Vec<u32>,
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

    /// Of the points at a vertex's lowest height, the first that the surveyor has numbered.
    fn named_point(&self, vertex: u32) -> u32 {
        let height = self.vertices[vertex as usize].z;
        let level = self.positions.points_at(vertex).iter().copied();
        let mut level =
            level.take_while(|point| self.survey.points[*point as usize].z - height <= self.survey.tolerance);
        level.find(|point| self.survey.name(*point).is_some()).unwrap_or(self.point(vertex))
    }

    fn place_in_plan(&self, point: DVec3) -> String {
        self.units.position(&[point.x, point.y])
    }

    fn ground(&self) -> Ground<'_> {
        let Survey { frame, tolerance, .. } = *self.survey;
        Ground { source: self, settings: self.settings, units: self.units, points: &self.vertices, frame, tolerance }
    }
}

impl Source for Plan<'_> {
    fn report_vertex<'f>(&self, findings: &'f mut Findings, rule: Rule, vertex: u32, message: String) -> &'f mut Draft {
        self.survey.report_point(findings, rule, self.point(vertex), message)
    }

    fn report_whole<'f>(&self, findings: &'f mut Findings, rule: Rule, message: String) -> &'f mut Draft {
        self.survey.report_whole(findings, rule, message)
    }

    fn place(&self, vertex: u32) -> Place {
        self.survey.place_of(self.point(vertex))
    }

    fn label(&self, vertex: u32) -> String {
        self.survey.label(self.named_point(vertex))
    }

    fn written_height(&self, vertex: u32) -> f64 {
        self.survey.origins[self.point(vertex) as usize].written_height
    }

    fn is_in_doubt(&self, vertex: u32) -> bool {
        self.in_doubt.binary_search(&vertex).is_ok()
    }
}

/// What comes of a facetation. Areas are in the model's unit.
#[derive(Default)]
struct Facets {
    triangles: Vec<[u32; 3]>,
    is_fill: Vec<bool>,
    /// For each vertex.
    is_sound: Vec<bool>,
    hull_area: f64,
    surveyed_area: f64,
    figures: Option<TerrainFigures>,
}

/// `has_meshes` tells whether the model has any that the survey could be compared with.
pub fn check<'m>(survey: &Survey<'m>, settings: &Settings, has_meshes: bool) -> Examined<'m> {
    let mut checked = Checked::default();
    let findings = &mut checked.findings;
    let product = |point: u32| global_id(survey.subject.model(), survey.origins[point as usize].product);
    let positions = PlanPositions::new(&survey.points, survey.tolerance, product);
    let vertices = positions.iter().map(|points| survey.points[points[0] as usize]).collect();
    let units = survey.subject.model().units();
    let mut plan = Plan { survey, settings, units, positions, vertices, in_doubt: vec![] };
    let segments: Vec<[u32; 2]> =
        survey.segments.iter().map(|segment| segment.ends.map(|end| plan.positions.of_point(end))).collect();

    let parts = vec![0; plan.vertices.len()];
    let facets = if plan.vertices.len() >= 3 && check_frame(&plan, &parts, findings) {
        // In the wrong unit or on edge, every distance is wrong, and so is all that the other rules would say.
        check_surface(&mut plan, &segments, parts, &mut Findings::default())
    } else {
        plan.in_doubt = coincident::check(&plan, findings);
        if check_span(&plan, findings) {
            check_surface(&mut plan, &segments, parts, findings)
        } else {
            Facets::default()
        }
    };

    let summary = SurveySummary {
        product: Product::of(survey.subject),
        points: plan.vertices.len(),
        breaklines: survey.breaklines,
        triangles: facets.triangles.len(),
        plan_area: facets.hull_area * units.metres.powi(2),
        surveyed_area: facets.surveyed_area * units.metres.powi(2),
        figures: facets.figures,
        is_pool: survey.kind == Kind::Pool,
        not_ground: survey.not_ground,
    };
    let places = (0..).zip(&facets.is_sound).map(|(vertex, is_sound)| is_sound.then(|| plan.place(vertex)));
    let sound_points = if has_meshes { places.collect() } else { vec![] };
    let terrain = Terrain {
        kind: TerrainKind::Survey,
        product: Some(summary.product.clone()),
        triangles: facets.triangles,
        breaklines: chains(survey, &segments),
        is_fill: facets.is_fill,
        names: if settings.keeps_terrain { names(&plan) } else { vec![] },
        points: plan.vertices,
    };
    checked.summary.surveys.push(summary);
    let (subject, is_placed) = (survey.subject, survey.frame.is_some());
    Examined { checked, surfaces: vec![Surface { subject, product: Some(subject), terrain, sound_points, is_placed }] }
}

/// Reports a survey whose plan is no plan, since it is in another unit or stands on edge, and tells whether it did.
fn check_frame(plan: &Plan, parts: &[u32], findings: &mut Findings) -> bool {
    let ground = plan.ground();
    extent::check_width(&ground, parts, findings)
        || extent::is_on_edge(&ground, parts)
            && !is_collinear(&plan.vertices, collinear_distance(plan))
            && extent::check_height(&ground, parts, findings)
}

fn collinear_distance(plan: &Plan) -> f64 {
    plan.units.in_model(plan.settings.threshold(Threshold::FACET_COLLINEAR_DISTANCE)).max(plan.survey.tolerance)
}

/// Tells whether the points span an area, and reports it if not.
fn check_span(plan: &Plan, findings: &mut Findings) -> bool {
    let distance = collinear_distance(plan);
    let (rule, message) = match plan.vertices[..] {
        [] | [_] | [_, _] => {
            let count = amount(plan.vertices.len(), "distinct plan position");
            (Rule::FACET_TOO_FEW_POINTS, format!("the survey has {count}, and a surface needs at least 3"))
        }
        _ if is_collinear(&plan.vertices, distance) => {
            let (count, distance) = (amount(plan.vertices.len(), "point"), plan.units.length(distance));
            (
                Rule::FACET_COLLINEAR,
                format!("all {count} lie within {distance} of one line in plan, so they span no surface"),
            )
        }
        _ => return true,
    };
    if plan.survey.is_whole && plan.survey.kind != Kind::Pool {
        plan.survey.report_whole(findings, rule, message);
    }
    false
}

/// Reports what is wrong with the heights as a whole, and leaves out the vertices that have no real one.
fn check_heights(plan: &Plan, parts: &mut [u32], findings: &mut Findings) {
    let (low, high) = range(plan.survey.points.iter().map(|point| point.z));
    if high - low <= plan.survey.tolerance && plan.survey.kind != Kind::Pool {
        let message = format!("all {} points have the same height, {}", plan.vertices.len(), plan.units.height(low));
        plan.survey.report_whole(findings, Rule::FACET_FLAT, message);
    }
    if extent::check_height(&plan.ground(), parts, findings) {
        parts.fill(LEFT_OUT);
    } else {
        null_height::check(&plan.ground(), parts, findings);
    }
}

fn check_surface(plan: &mut Plan, segments: &[[u32; 2]], mut parts: Vec<u32>, findings: &mut Findings) -> Facets {
    let (facetation, ()) = rayon::join(
        || Facetation::new(&plan.vertices, segments, plan.survey.tolerance),
        || check_heights(plan, &mut parts, findings),
    );
    let Some(facetation) = facetation else {
        let message = "the points are too close together to be triangulated";
        plan.survey.report_whole(findings, Rule::FACET_UNCHECKED, message.into());
        return Facets::default();
    };
    breaklines::check_crossings(plan, &facetation, findings);
    breaklines::check_heights(plan, &facetation, findings);
    breaklines::report_unfinished(plan, &facetation, findings);

    let triangles = &facetation.triangles;
    let limit = Some(plan.settings.threshold(Threshold::FACET_GAP_LONGEST_EDGE)).filter(|metres| *metres > 0.0);
    let Fill { is_fill, gaps } =
        Fill::new(&facetation, &plan.vertices, limit.map(|metres| plan.units.in_model(metres)));
    let hull_area = facetation.plan_area(&plan.vertices);
    let surveyed_area = if is_fill.contains(&false) {
        (hull_area - gaps.iter().map(|gap| gap.area).sum::<f64>()).max(0.0)
    } else {
        0.0
    };

    let passed = facetation.passes.iter().map(|pass| [segments[pass.segment as usize][0], pass.vertex]);
    let lines = Breaklines::new(plan.vertices.len(), segments.iter().copied().chain(passed));
    let near = near_points::check(plan, triangles, &lines, |vertex| parts[vertex as usize] != LEFT_OUT, findings);
    plan.in_doubt.extend(near);
    plan.in_doubt.sort_unstable();
    let (figures, ()) = rayon::join(
        || {
            let bounds = Bounds::around(plan.vertices.iter().copied());
            ground::figures(bounds, &plan.vertices, triangles, |triangle| !is_fill[triangle])
        },
        || sliver::check(plan, &facetation, &is_fill, &lines, findings),
    );
    let measured = triangles.iter().zip(&is_fill).filter(|(_, is_fill)| !**is_fill).map(|(corners, _)| *corners);
    let spacing = figures.map_or(0.0, |figures| figures.spacing);
    let is_misscaled = extent::check_spacing(&plan.ground(), &parts, spacing, plan.survey.kind == Kind::Site, findings);
    if is_misscaled {
        parts.fill(LEFT_OUT);
    }
    let relief = plan.ground().check_relief(parts, measured, &lines, spacing, findings);
    if !relief.has_outliers && !is_misscaled {
        gap::check(plan, &gaps, hull_area, surveyed_area, findings);
    }
    let is_fill = if gaps.is_empty() { vec![] } else { is_fill };
    Facets { triangles: facetation.triangles, is_fill, is_sound: relief.is_sound, hull_area, surveyed_area, figures }
}

fn names(plan: &Plan) -> Vec<(u32, Box<str>)> {
    let name = |vertex: u32| plan.positions.points_at(vertex).iter().find_map(|point| plan.survey.name(*point));
    (0..plan.vertices.len() as u32).filter_map(|vertex| Some((vertex, name(vertex)?.into()))).collect()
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
