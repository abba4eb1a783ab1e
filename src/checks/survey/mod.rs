//! Gathers each survey's points and breaklines, and checks what the templates in `rules/survey.yaml` cannot say.
//!
//! Which representations, annotations and groups are surveys is decided by those templates, not here.

mod breaklines;
mod group;
mod members;
mod repeated_name;
mod site;

use foldhash::HashSet;
use glam::{DAffine3, DVec3};

use super::terrain::Examined;
use crate::finding::{Draft, Findings, Product};
use crate::model::{Instance, Model, Place, abridge};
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A `SurveyPoints` representation.
    Site,
    Group,
    /// The survey annotations of one spatial container that are in no group. They need not be a surface.
    Pool,
}

/// The points and segments that go into one facetation, in world coordinates.
pub struct Survey<'m> {
    /// The product that carries the survey, the group that forms it, or the container of a pool.
    pub subject: Instance<'m>,
    pub kind: Kind,
    pub tolerance: f64,
    /// From the coordinates as written to the world. Without it, the points are as written.
    pub frame: Option<DAffine3>,
    pub points: Vec<DVec3>,
    /// One for each point.
    pub origins: Vec<Origin>,
    pub segments: Vec<Segment>,
    pub breaklines: usize,
    /// How many members the settings leave out.
    pub not_ground: usize,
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

/// Gathers the surveys, and hands each to `examine`.
pub fn check<'m>(
    model: &'m Model<'m>,
    settings: &'m Settings,
    not_ground: &HashSet<RecordIndex>,
    examine: impl Fn(&Survey<'m>) -> Examined<'m> + Sync,
) -> Examined<'m> {
    let mut findings = Findings::default();
    let mut surveys = gather(model, settings, not_ground, &mut findings);
    if settings.is_on(Rule::SURVEY_REPEATED_NAME) {
        for survey in surveys.iter().filter(|survey| survey.kind != Kind::Site) {
            repeated_name::check(survey, &mut findings);
        }
    }
    surveys.sort_by_key(|survey| survey.subject.record());
    let facetted = surveys.into_par_iter().map(|survey| examine(&survey));
    let mut examined = facetted.reduce(Examined::default, Examined::merged);
    examined.checked.findings.append(findings);
    examined
}

fn gather<'m>(
    model: &'m Model<'m>,
    settings: &'m Settings,
    not_ground: &HashSet<RecordIndex>,
    findings: &mut Findings,
) -> Vec<Survey<'m>> {
    let mut gatherer = Gatherer {
        model,
        not_ground,
        separates_subgroups: settings.terrain.separates_subgroups,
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
    model: &'m Model<'m>,
    not_ground: &'f HashSet<RecordIndex>,
    separates_subgroups: bool,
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
            kind: Kind::Site,
            not_ground: 0,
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

impl<'m> Survey<'m> {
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
        if self.kind != Kind::Site {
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

    /// The annotation that is this one point and nothing else.
    fn annotation_of(&self, point: u32) -> Option<Instance<'m>> {
        let Origin { place, product, .. } = self.origins[point as usize];
        self.subject.model().instance(product).filter(|_| place == Place::record(product))
    }

    /// The number that the surveyor gave a point.
    pub fn name(&self, point: u32) -> Option<String> {
        self.annotation_of(point)?.name().map(|name| abridge(name.trim()).into_owned())
    }

    /// How a person finds a point: `point '1043'`, `point #118` or `a point of IfcAnnotation 'Kerb'`.
    pub fn label(&self, point: u32) -> String {
        let (model, Origin { place, product, .. }) = (self.subject.model(), self.origins[point as usize]);
        match (self.name(point), place, model.instance(product)) {
            (Some(name), ..) => format!("point '{name}'"),
            (_, Place::Value { record, distance: 0 }, _) => format!("point #{}", model.file().id(record)),
            (.., product) => format!("a point of {}", Product::of(product.unwrap_or(self.subject))),
        }
    }

    pub fn place_of(&self, point: u32) -> Place {
        self.origins[point as usize].place
    }
}
