//! In IFC 4.3, all contexts have the same coordinate operation, or none has one.

use crate::finding::Findings;
use crate::model::{Instance, Model, Value, ValueKind};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity, Release};

/// How many values of one attribute are compared. A system with its unit has a few dozen, and a circle ends here.
const COMPARISONS: usize = 256;

pub fn check(model: &Model, findings: &mut Findings) {
    if model.release() != Release::Ifc4x3 {
        return;
    }
    let contexts = (model.instances_of(Entity::IfcGeometricRepresentationContext))
        .filter(|context| !context.is_a(Entity::IfcGeometricRepresentationSubContext));
    let operations = contexts.clone().flat_map(|context| context.inverse(Attribute::HasCoordinateOperation));
    // The others are measured against the operation of the 3D context, which is the one that receivers use.
    let is_plan = |operation: &Instance| {
        operation.get(Attribute::SourceCRS).get(Attribute::CoordinateSpaceDimension).integer() != Some(3)
    };
    let Some(standard) = operations.clone().min_by_key(is_plan) else { return };
    for operation in operations {
        compare(operation, standard, findings);
    }
    if model.may_have_lost(Entity::IfcCoordinateOperation) {
        return;
    }
    for context in contexts.filter(|context| context.inverse(Attribute::HasCoordinateOperation).next().is_none()) {
        findings
            .add(
                Rule::GEOREF_DIFFERENT_OPERATIONS,
                context,
                "this context has no coordinate operation, but another has",
            )
            .related(standard, "the operation of the other context");
    }
}

fn compare(operation: Instance, standard: Instance, findings: &mut Findings) {
    if operation.entity() != standard.entity() {
        let message = format!("this context has an {}, but another has an {}", operation.entity(), standard.entity());
        findings
            .add(Rule::GEOREF_DIFFERENT_OPERATIONS, operation, message)
            .related(standard, "the operation of the other context");
        return;
    }
    let mut attributes = operation.definition().attributes.iter().map(|slot| slot.name);
    let differs =
        |name: &Attribute| *name != Attribute::SourceCRS && !are_equal(operation.get(*name), standard.get(*name));
    if let Some(attribute) = attributes.find(differs) {
        let (own, other) = (operation.get(attribute), standard.get(attribute));
        let message =
            format!("{attribute} is {} for this context, but {} for another", own.describe(), other.describe());
        findings.add(Rule::GEOREF_DIFFERENT_OPERATIONS, own, message).related(other, "in the other context");
    }
}

/// Instances are equal if their values are. What cannot be read equals anything.
fn are_equal(a: Value, b: Value) -> bool {
    let mut open = vec![(a, b)];
    for _ in 0..COMPARISONS {
        let Some((a, b)) = open.pop() else { break };
        let is_equal = match (a.instance(), b.instance()) {
            _ if a.is_unreadable() || b.is_unreadable() => true,
            (Some(a), Some(b)) => {
                open.extend((a != b).then(|| (a.values(), b.values())));
                a.entity() == b.entity()
            }
            _ if a.kind() == ValueKind::List && b.kind() == ValueKind::List => {
                open.extend(a.items().zip(b.items()).take(COMPARISONS));
                a.items().take(COMPARISONS).count() == b.items().take(COMPARISONS).count()
            }
            _ => {
                let facts = |value| {
                    (Value::exists(value), value.type_name(), value.number(), value.text(), value.enumeration())
                };
                facts(a) == facts(b)
            }
        };
        if !is_equal {
            return false;
        }
    }
    true
}
