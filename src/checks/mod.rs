//! The checks: one folder per family of rules.

mod agreements;
mod facet;
mod geometry;
mod mvd;
mod schema;
mod step;
mod survey;
mod templates;
mod tin;

use rayon::prelude::*;

use crate::finding::{self, Findings, Report, SurveySummary, Terrain};
use crate::model::Model;
use crate::settings::Settings;
use crate::step::{File, Source};

/// A family of checks that only reports findings.
type Check = fn(&Model, &Settings, &mut Findings);

/// A template runs on one thread, so templates start first and what can be split fills the other cores.
const CHECKS: &[Check] = &[templates::check, schema::check, agreements::check, geometry::check];

/// The stack that a thread needs to run checks. Templates and curves are followed by recursion, to a bounded depth.
pub const STACK_BYTES: usize = 8 << 20;

/// The core: a pure function from text and settings to a report.
pub fn run(source: &Source, settings: &Settings) -> Report {
    run_on(source, &Model::new(File::read(source)), settings)
}

/// As [`run`], for a caller that goes on to use the model.
pub fn run_on(source: &Source, model: &Model, settings: &Settings) -> Report {
    let mut findings = Findings::default();
    if let Some(refusal) = source.refusal() {
        step::report(model, &refusal, &mut findings);
        return finding::resolve(findings, source, model, settings);
    }
    step::check(model, &mut findings);

    let (mut of_surveys, mut of_meshes) = (Findings::default(), Findings::default());
    let of_family = |check: &Check| {
        let mut findings = Findings::default();
        check(model, settings, &mut findings);
        findings
    };
    let meshes = || {
        (settings.is_family_on("tin") || settings.keeps_terrain).then(|| tin::check(model, settings, &mut of_meshes))
    };
    let others = || CHECKS.par_iter().map(of_family).reduce(Findings::default, Findings::merged);
    let ((surveys, mut terrain), (meshes, others)) =
        rayon::join(|| surveys(model, settings, &mut of_surveys), || rayon::join(meshes, others));
    terrain.extend(meshes.into_iter().flatten());

    let concepts = mvd::check(model, settings, &mut findings);

    let mut findings = [of_surveys, of_meshes, others].into_iter().fold(findings, Findings::merged);
    survey::locate_annotations(model, &mut findings);
    Report {
        schema: model.file().schema_identifier().and_then(|name| name.text()).map(|name| name.trim().to_uppercase()),
        time_stamp: model.file().header_field("FILE_NAME", 1).and_then(|stamp| stamp.text()).map(Into::into),
        surveys,
        concepts,
        terrain,
        units: Some(model.units().clone()),
        ..finding::resolve(findings, source, model, settings)
    }
}

fn surveys(model: &Model, settings: &Settings, findings: &mut Findings) -> (Vec<SurveySummary>, Vec<Terrain>) {
    let mut surveys = survey::gather(model, settings, findings);
    surveys.retain(|_| settings.is_family_on("facet") || settings.keeps_terrain);
    surveys.sort_by_key(|survey| survey.subject.record());
    let facetted = surveys.into_par_iter().map(|survey| {
        let mut findings = Findings::default();
        (facet::check(&survey, settings, &mut findings), findings)
    });
    let ((summaries, terrain), found): ((Vec<_>, Vec<_>), Vec<_>) = facetted.unzip();
    found.into_iter().for_each(|found| findings.append(found));
    (summaries, terrain.into_iter().flatten().collect())
}
