//! What surveys and terrain meshes have in common: vertices, whose places and heights the same rules judge.

use glam::{DAffine3, DVec3};

use super::{outlier, spike, step};
use crate::finding::{Draft, Findings, TerrainFigures};
use crate::geometry::{Bounds, Breaklines, LEFT_OUT, Neighbours, Relief, longest_edge, median, sample};
use crate::model::Place;
use crate::rules::{Rule, Threshold};
use crate::semantic::units::Units;
use crate::settings::Settings;

/// The survey or mesh that the vertices come from.
pub trait Source: Sync {
    fn report_vertex<'f>(&self, findings: &'f mut Findings, rule: Rule, vertex: u32, message: String) -> &'f mut Draft;

    fn report_whole<'f>(&self, findings: &'f mut Findings, rule: Rule, message: String) -> &'f mut Draft;

    fn place(&self, vertex: u32) -> Place;

    /// How a person finds it: `point '1043'`, `point #118` or `vertex 17`.
    fn label(&self, vertex: u32) -> String;

    /// The height as it stands in the file, which is where a marker for "no height" shows.
    fn written_height(&self, vertex: u32) -> f64;

    /// Whether another rule has reported the vertex's height already.
    fn is_in_doubt(&self, _vertex: u32) -> bool {
        false
    }
}

pub struct Ground<'g> {
    pub source: &'g dyn Source,
    pub settings: &'g Settings,
    pub units: &'g Units,
    /// In world coordinates. Only those that take part need be finite.
    pub points: &'g [DVec3],
    /// From the coordinates as written to the world, if one transform holds for all.
    pub frame: Option<DAffine3>,
    pub tolerance: f64,
}

pub struct Verdicts {
    /// For each vertex.
    pub is_sound: Vec<bool>,
    pub has_outliers: bool,
}

impl Ground<'_> {
    pub(super) fn at(&self, vertex: u32) -> DVec3 {
        self.points[vertex as usize]
    }

    /// A threshold in metres, in the model's unit.
    pub(super) fn length(&self, threshold: Threshold) -> f64 {
        self.units.in_model(self.settings.threshold(threshold))
    }

    /// Such as `point '1043' at (412331.2, 5654221.9) m`.
    pub(super) fn describe(&self, vertex: u32) -> String {
        format!("{} at {}", self.source.label(vertex), self.units.position(&self.at(vertex).truncate().to_array()))
    }

    /// Finds outliers, steps and spikes among the vertices that `parts` does not leave out. Each rule leaves out what it
    /// finds, so that one cause gives one finding.
    pub fn check_relief(
        &self,
        parts: Vec<u32>,
        triangles: impl Iterator<Item = [u32; 3]> + Clone,
        breaklines: &Breaklines,
        spacing: f64,
        findings: &mut Findings,
    ) -> Verdicts {
        let neighbours = Neighbours::new(self.points.len(), triangles);
        let mut relief = Relief { points: self.points, neighbours: &neighbours, parts };
        let mut has_outliers = false;
        if self.settings.is_any_on(&[
            Rule::FACET_OUTLIER,
            Rule::FACET_STEP,
            Rule::FACET_SPIKE,
            Rule::TIN_SURVEY_MISMATCH,
        ]) {
            has_outliers = outlier::check(self, &mut relief.parts, spacing, findings);
            step::check(self, &mut relief, breaklines, findings);
            spike::check(self, &mut relief, findings);
        }
        Verdicts { is_sound: relief.parts.iter().map(|part| *part == 0).collect(), has_outliers }
    }
}

/// The vertices that `parts` does not leave out.
pub(super) fn taking_part(parts: &[u32]) -> impl Iterator<Item = u32> + Clone {
    (0..).zip(parts).filter(|(_, part)| **part != LEFT_OUT).map(|(vertex, _)| vertex)
}

/// A few thousand of them at most.
pub(super) fn some_taking_part(parts: &[u32]) -> Vec<u32> {
    let all: Vec<u32> = taking_part(parts).collect();
    sample(all.len()).map(|index| all[index]).collect()
}

/// `bounds` are those of the points. Only the triangles that `counts` accepts tell the spacing and the longest edge.
pub fn figures(
    bounds: Option<Bounds>,
    points: &[DVec3],
    triangles: &[[u32; 3]],
    counts: impl Fn(usize) -> bool,
) -> Option<TerrainFigures> {
    let corners = |triangle: usize| triangles[triangle].map(|corner| points[corner as usize]);
    let edges = |[a, b, c]: [DVec3; 3]| [b - a, c - b, a - c].map(|edge| edge.truncate().length());
    let spacing = median(sample(triangles.len()).filter(|triangle| counts(*triangle)).map(corners).flat_map(edges));
    let longest = (0..triangles.len()).filter(|triangle| counts(*triangle)).map(corners).map(longest_edge);
    bounds.map(|Bounds { low, high }| TerrainFigures {
        low: low.into(),
        high: high.into(),
        spacing: spacing.unwrap_or(0.0),
        longest_edge: longest.fold(0.0, f64::max),
    })
}
