//! A space has a body of a type from which receivers can take its floor area, or else also a footprint.

use crate::finding::Findings;
use crate::model::{Instance, Model, Value};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity};
use crate::semantic::shape::{has_identifier, has_type, representations};
use crate::words::either;

const BODY_TYPES: [&str; 4] = ["SweptSolid", "Clipping", "Brep", "Tessellation"];

pub fn check(model: &Model, findings: &mut Findings) {
    findings.for_each(model, model.records_of(Entity::IfcSpace), |space, findings| {
        if is_shape_readable(space) {
            check_space(space, findings);
        }
    });
}

fn is_shape_readable(space: Instance) -> bool {
    let shape = space.get(Attribute::Representation);
    let list = shape.get(Attribute::Representations);
    let is_readable = |member: Value| member.instance().is_some_and(|member| !member.is_miscounted());
    !shape.exists() || (list.count().is_some() && list.items().all(is_readable))
}

fn check_space(space: Instance, findings: &mut Findings) {
    let shape = space.get(Attribute::Representation);
    let bodies = representations(space).filter(|representation| has_identifier(*representation, "Body"));
    let Some(first) = bodies.clone().next() else {
        let message = if shape.exists() { "the space has no 'Body' representation" } else { "the space has no shape" };
        findings.add(Rule::GEOMETRY_SPACE_BODY, shape, message);
        return;
    };
    let body_of_type = |kind: &str| bodies.clone().find(|body| has_type(*body, kind));
    if BODY_TYPES.into_iter().all(|kind| body_of_type(kind).is_none()) {
        let kind = first.get(Attribute::RepresentationType);
        let expected = either(BODY_TYPES.map(|kind| format!("'{kind}'")));
        let message = format!("the type of the space's body is {}, expected {expected}", kind.describe());
        findings
            .add(Rule::GEOMETRY_SPACE_BODY, kind, message)
            .product(space)
            .help("export the space as a solid of its own");
    } else if let Some(brep) = body_of_type("Brep")
        && !representations(space).any(|representation| has_identifier(representation, "FootPrint"))
    {
        findings
            .add(
                Rule::GEOMETRY_SPACE_BODY,
                shape,
                "the space has a B-rep as its body, but no 'FootPrint' representation",
            )
            .help("export the footprints of spaces, or give the space upright walls and a level floor and ceiling")
            .related(brep, "the body");
    }
}
