//! Survey coordinates that are on the map already, while the coordinate operation moves them there again.

use foldhash::HashSet;

use super::sample::{self, Sample};
use crate::finding::Findings;
use crate::model::{Instance, Model};
use crate::rules::{Rule, Threshold};
use crate::schema::{Attribute, Entity};
use crate::semantic::georeferencing::{Offset, operations_from_model};
use crate::settings::Settings;

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    let map_sized = settings.threshold(Threshold::GEOREF_DOUBLE_OFFSET_MAP_SIZED);
    let large_offset = |operation| Offset::of(operation).filter(|offset| offset.metres().length() >= map_sized);
    let operations = || operations_from_model(model, Entity::IfcCoordinateOperation);
    if !operations().any(|operation| large_offset(operation).is_some()) {
        return;
    }
    let mut samples = sample::surveys(model, &settings.catalogue.templates);
    samples.retain(|sample| sample.position.truncate().length() * model.units().metres >= map_sized);
    samples.sort_by_cached_key(|sample| sample.product.global_id());
    let (first_operation, mut reported) = (operations().next(), HashSet::default());
    for sample in samples {
        // Receivers apply a model's one operation also to the contexts that lack it.
        let Some(operation) = sample.representation.and_then(operation_of).or(first_operation) else { continue };
        let is_outward = |offset: &Offset| offset.written.dot(sample.position.truncate()) > 0.0;
        if let Some(offset) = large_offset(operation).filter(|offset| is_outward(offset) && reported.insert(operation))
        {
            report(&sample, &offset, findings);
        }
    }
}

fn operation_of(representation: Instance) -> Option<Instance> {
    let context = representation.get(Attribute::ContextOfItems).instance()?;
    let parent = context.get(Attribute::ParentContext).instance();
    parent.unwrap_or(context).inverse(Attribute::HasCoordinateOperation).next()
}

fn report(sample: &Sample, offset: &Offset, findings: &mut Findings) {
    let position = sample.product.model().units().position(&sample.position.truncate().to_array());
    let message = format!(
        "the survey lies at {position}, which is on the map already, and the offset of {} is added to that",
        offset.describe()
    );
    findings
        .add(Rule::GEOREF_DOUBLE_OFFSET, offset.values[0], message)
        .product(sample.product)
        .position(sample.position)
        .related(sample.product, "this has map coordinates");
}
