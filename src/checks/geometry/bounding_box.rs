//! In a product's shape, the identifier `Box` and the type `BoundingBox` come together.

use crate::finding::Findings;
use crate::model::{Instance, Model};
use crate::rules::{Rule, Severity};
use crate::schema::{Attribute, Entity};
use crate::semantic::shape::{has_identifier, has_type, mapped_representation};

pub fn check(model: &Model, findings: &mut Findings) {
    findings.for_each(model, model.records_of(Entity::IfcRepresentation), |representation, findings| {
        let is_named_box = has_identifier(representation, "Box");
        if is_named_box == has_type(representation, "BoundingBox") || !is_of_product(representation) {
            return;
        }
        if is_named_box {
            report_type(representation, findings);
        } else {
            let identifier = representation.get(Attribute::RepresentationIdentifier);
            let message = format!("the identifier of a bounding box is {}, expected 'Box'", identifier.describe());
            findings
                .add(Rule::GEOMETRY_BOUNDING_BOX, identifier, message)
                .help("name it 'Box'; if it is meant as the body, export it as an extrusion");
        }
    });
}

fn is_of_product(representation: Instance) -> bool {
    let mut shapes = representation.referrers(Entity::IfcProductRepresentation, Attribute::Representations);
    shapes.any(|shape| shape.referrers(Entity::IfcProduct, Attribute::Representation).next().is_some())
}

fn report_type(representation: Instance, findings: &mut Findings) {
    let kind = representation.get(Attribute::RepresentationType);
    let message = format!("the type of the representation 'Box' is {}, expected 'BoundingBox'", kind.describe());
    let draft = findings.add(Rule::GEOMETRY_BOUNDING_BOX, kind, message);
    let maps_box = |item| mapped_representation(item).is_some_and(|source| has_type(source, "BoundingBox"));
    if has_type(representation, "MappedRepresentation")
        && representation.get(Attribute::Items).instances().all(maps_box)
    {
        draft.at_most(Severity::Warning).help(
            "it maps a bounding box, which IFC allows but the Validation Service rejects; give the product its own",
        );
    }
}
