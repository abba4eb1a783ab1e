//! A standard quantity set is measured as `BaseQuantities`.

use super::Set;
use crate::finding::Findings;
use crate::rules::Rule;
use crate::schema::{Attribute, Entity};

pub fn check(sets: &[Set], findings: &mut Findings) {
    for set in sets.iter().filter(|set| set.instance.is_a(Entity::IfcElementQuantity)) {
        let method = set.instance.get(Attribute::MethodOfMeasurement);
        if method.text().as_deref() != Some("BaseQuantities") {
            let (name, found) = (set.standard.name, method.describe());
            let message = format!("the MethodOfMeasurement of {name} is {found}, expected 'BaseQuantities'");
            findings.add(Rule::PROPERTY_MEASUREMENT_METHOD, method, message);
        }
    }
}
