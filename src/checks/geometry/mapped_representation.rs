//! Mapped representations have the identifier of the one that uses them, and all one type.

use crate::finding::Findings;
use crate::model::{Instance, Model, Value};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity};
use crate::semantic::shape::mapped_representation;

pub fn check(model: &Model, findings: &mut Findings) {
    if model.records_of(Entity::IfcMappedItem).is_empty() {
        return;
    }
    findings.for_each(model, model.records_of(Entity::IfcShapeRepresentation), |user, findings| {
        check_identifiers(user, findings);
        check_types(user, findings);
    });
}

/// An attribute of each representation that `user` maps, where it is set.
fn mapped_labels(user: Instance<'_>, attribute: Attribute) -> impl Iterator<Item = Value<'_>> {
    let sources = user.get(Attribute::Items).instances().filter_map(mapped_representation);
    sources.map(move |source| source.get(attribute)).filter(|label| label.text().is_some())
}

fn check_identifiers(user: Instance, findings: &mut Findings) {
    let own = user.get(Attribute::RepresentationIdentifier);
    let mut mapped = mapped_labels(user, Attribute::RepresentationIdentifier);
    if let Some(other) = mapped.find(|other| own.text().is_some_and(|own| other.text() != Some(own))) {
        let message = format!("the representation {} maps one that is named {}", own.describe(), other.describe());
        findings.add(Rule::GEOMETRY_MAPPED_REPRESENTATION, own, message).related(other, "the mapped representation");
    }
}

fn check_types(user: Instance, findings: &mut Findings) {
    let mut types = mapped_labels(user, Attribute::RepresentationType);
    let Some(first) = types.next() else { return };
    if let Some(other) = types.find(|other| other.text() != first.text()) {
        let message = format!("the representation maps both the types {} and {}", first.describe(), other.describe());
        findings
            .add(Rule::GEOMETRY_MAPPED_REPRESENTATION, user.get(Attribute::Items), message)
            .help("export all its parts as one type of geometry, or as products of their own")
            .related(first, "one type")
            .related(other, "the other");
    }
}
