//! Gathers each survey's points and breaklines, and checks what the templates in `rules/survey.yaml` cannot say.
//!
//! Which representations, annotations and groups are surveys is decided by those templates, not here.

mod breaklines;
mod group;
mod site;

use glam::{DAffine3, DVec3};

use super::{Checked, facet};
use crate::finding::{Draft, Findings};
use crate::model::{Instance, Model, Place};
use crate::rules::{Rule, Severity, Threshold};
use crate::schema::{Attribute, Entity};
use crate::semantic::linework::Linework;
use crate::semantic::placement::Placements;
use crate::semantic::shape::Budget;
use crate::settings::Settings;
use crate::step::RecordIndex;
use crate::template::Engine;
use rayon::prelude::*;

/// The triangulator refuses larger magnitudes, whatever the unit and the settings.
const LARGEST_COORDINATE: f64 = 1e50;

/// The points and segments that go into one facetation, in world coordinates.
pub struct Survey<'m> {
    /// The product that carries the survey, or the group that forms it.
    pub subject: Instance<'m>,
    pub is_group: bool,
    pub tolerance: f64,
    /// From the coordinates as written to the world. Without it, the points are as written.
    pub frame: Option<DAffine3>,
    pub points: Vec<DVec3>,
    /// One for each point.
    pub origins: Vec<Origin>,
    pub segments: Vec<Segment>,
    pub breaklines: usize,
    /// False if a point was left out, so that having too few is not reported as a fault of its own.
    pub is_whole: bool,
    largest_coordinate: f64,
}

/// Where a point comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub place: Place,
    pub product: RecordIndex,
    /// A vertex of a line may coincide with another point without being a duplicate.
    pub is_vertex: bool,
    /// The height as it stands in the point, or in its own placement, which is where a marker for "no height" shows.
    pub written_height: f64,
}

#[derive(Clone, Copy)]
pub struct Segment {
    /// Indexes of points.
    pub ends: [u32; 2],
    /// Where its first vertex stands in the line.
    pub place: Place,
    pub product: RecordIndex,
}

/// Gathers the surveys, and facets each.
pub fn check(model: &Model, settings: &Settings) -> Checked {
    let mut checked = Checked::default();
    let mut surveys = gather(model, settings, &mut checked.findings);
    if settings.is_family_on("facet") || settings.keeps_terrain {
        surveys.sort_by_key(|survey| survey.subject.record());
        let facetted: Vec<Checked> = surveys.into_par_iter().map(|survey| facet::check(&survey, settings)).collect();
        checked = facetted.into_iter().fold(checked, Checked::merged);
    }
    checked
}

fn gather<'m>(model: &'m Model<'m>, settings: &'m Settings, findings: &mut Findings) -> Vec<Survey<'m>> {
    let mut gatherer = Gatherer {
        engine: Engine::new(model, &settings.catalogue.templates),
        placements: Placements::default(),
        largest_coordinate: model
            .units()
            .in_model(settings.threshold(Threshold::FACET_COORDINATE_RANGE_LARGEST))
            .min(LARGEST_COORDINATE),
        budget: Budget::of(model),
        findings,
    };
    let mut surveys = gatherer.site_surveys();
    surveys.extend(gatherer.group_surveys());
    surveys
}

/// Places the findings on an annotation at its first point, so that a plan can mark them.
pub fn locate_annotations(model: &Model, findings: &mut Findings) {
    let (mut linework, mut budget) = (Linework::default(), Budget::of(model));
    let (mut placements, mut known) = (Placements::default(), foldhash::HashMap::default());
    findings.locate(|record| {
        let annotation = model.instance(record)?.of(Entity::IfcAnnotation)?;
        *known.entry(record).or_insert_with(|| {
            // What could be read of a faulty shape will do.
            _ = linework.read(annotation, &mut budget);
            Some(placements.world(annotation).ok()?.transform_point3(linework.marks.first()?.at))
        })
    });
}

/// What orders equal points and segments, so that the order of the file does not decide which is reported.
pub fn global_id<'m>(model: &'m Model, product: RecordIndex) -> Option<&'m [u8]> {
    model.instance(product)?.get(Attribute::GlobalId).node()?.raw_text()
}

struct Gatherer<'m, 'f> {
    engine: Engine<'m>,
    placements: Placements,
    largest_coordinate: f64,
    budget: Budget,
    findings: &'f mut Findings,
}

impl<'m> Gatherer<'m, '_> {
    fn survey(&self, subject: Instance<'m>, tolerance: f64, frame: Option<DAffine3>) -> Survey<'m> {
        Survey {
            subject,
            is_group: false,
            tolerance,
            frame,
            points: vec![],
            origins: vec![],
            segments: vec![],
            breaklines: 0,
            is_whole: true,
            largest_coordinate: self.largest_coordinate,
        }
    }
}

impl Survey<'_> {
    /// Gives the point's index, unless it is out of range.
    fn add_point(&mut self, point: DVec3, origin: Origin, findings: &mut Findings) -> Option<u32> {
        if !self.check_range(point, origin, findings) {
            self.is_whole = false;
            return None;
        }
        self.points.push(point);
        self.origins.push(origin);
        Some(self.points.len() as u32 - 1)
    }

    /// Tells whether a point can take part, and reports it if not.
    fn check_range(&self, point: DVec3, origin: Origin, findings: &mut Findings) -> bool {
        if point.is_finite() && point.abs().max_element() <= self.largest_coordinate {
            return true;
        }
        let units = self.subject.model().units();
        let message = if point.is_finite() {
            format!("a coordinate of {} is beyond any place on Earth", units.height(point.abs().max_element()))
        } else {
            "a coordinate is too large to be a number".into()
        };
        self.report(findings, Rule::FACET_COORDINATE_RANGE, (origin.place, origin.product), None, message);
        false
    }

    /// Adds a finding with what all of a survey's have in common.
    pub fn report<'f>(
        &self,
        findings: &'f mut Findings,
        rule: Rule,
        (place, product): (Place, RecordIndex),
        position: Option<DVec3>,
        message: String,
    ) -> &'f mut Draft {
        let product = self.subject.model().instance(product).unwrap_or(self.subject);
        let draft = findings.add(rule, place, message).product(product);
        if let Some(position) = position.filter(|_| self.frame.is_some()) {
            draft.position(position);
        }
        if self.is_group {
            // A group need not be a terrain.
            draft.at_most(Severity::Warning);
            if place.owner() != Some(product.record()) {
                draft.related(product, "the annotation");
            }
        }
        draft
    }

    pub fn report_point<'f>(
        &self,
        findings: &'f mut Findings,
        rule: Rule,
        point: u32,
        message: String,
    ) -> &'f mut Draft {
        let origin = self.origins[point as usize];
        self.report(findings, rule, (origin.place, origin.product), Some(self.points[point as usize]), message)
    }

    /// Reports on the survey as a whole.
    pub fn report_whole<'f>(&self, findings: &'f mut Findings, rule: Rule, message: String) -> &'f mut Draft {
        self.report(findings, rule, (self.subject.into(), self.subject.record()), None, message)
    }

    pub fn place_of(&self, point: u32) -> Place {
        self.origins[point as usize].place
    }
}
