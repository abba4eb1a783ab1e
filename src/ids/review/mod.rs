//! Holds a specification against the releases of IFC that it is written for: does it name what they have, and can a
//! model meet it? Nothing here changes how it is evaluated.

mod attributes;
mod entities;
mod properties;
mod values;

use foldhash::HashMap;

use super::flaw::Flaws;
use super::specification::{Cardinality, Facet, Specification, Test};
use crate::schema::{Entity, Release};
use crate::words::either;

struct Review<'r> {
    releases: &'r [Release],
    /// The entities that the specification applies to, if it names any that its releases have.
    subjects: Option<&'r [Entity]>,
    flaws: &'r mut Flaws,
}

pub(super) fn specification(specification: &Specification, flaws: &mut Flaws) {
    let Specification { releases, applicability, requirements, .. } = specification;
    let named = applicability.iter().find_map(|facet| facet.test.as_entity());
    let mut subjects: Vec<Entity> = named.iter().flat_map(|test| &*test.entities).copied().collect();
    subjects.retain(|entity| releases.iter().any(|release| entities::instantiated(*entity, *release).is_some()));
    let mut review = Review { releases, subjects: (!subjects.is_empty()).then_some(&subjects), flaws };
    for facet in applicability.iter().chain(requirements) {
        review.facet(facet);
    }
    review.contradictions(specification);
    match (specification.cardinality, requirements.first()) {
        (Cardinality::Prohibited, Some(first)) => {
            let message = "the specification is prohibited, so its requirements are passed over";
            flaws.warn(
                first.span,
                message,
                "remove them, or move them to the applicability to narrow what is prohibited",
            );
        }
        (Cardinality::Optional, None) => {
            let message = "the specification is optional and has no requirement, so it cannot fail";
            flaws.warn(specification.span, message, "add a requirement, or write minOccurs=\"1\"");
        }
        _ => {}
    }
}

impl Review<'_> {
    fn facet(&mut self, facet: &Facet) {
        match &facet.test {
            Test::Entity(test) => {
                self.entity(test);
                self.required_entity(test, facet);
            }
            Test::Attribute(test) => self.attribute(test, facet),
            Test::Property(test) => self.property(test, facet),
            Test::PartOf(test) => self.part_of(test, facet),
            Test::Classification(test) => {
                test.system.iter().chain(&test.value).for_each(|text| self.text(text, "a classification"));
            }
            Test::Material(value) => {
                value.iter().for_each(|text| self.text(text, "a material's name"));
                if facet.cardinality != Cardinality::Prohibited {
                    self.require_subject(&[Entity::IfcObjectDefinition], "have a material", facet);
                }
            }
        }
        let asks_something = match &facet.test {
            Test::Property(test) => test.data_type.is_some() || test.value.is_some(),
            Test::Entity(_) | Test::PartOf(_) => true,
            other => other.value().is_some(),
        };
        if facet.cardinality == Cardinality::Optional && !asks_something {
            let wanted = if matches!(facet.test, Test::Property(_)) { "a `dataType`" } else { "a `value`" };
            self.flaws.warn(
                facet.span,
                format!("an optional facet needs {wanted} to check"),
                "add one, or make the facet required",
            );
        }
    }

    /// Requirements that no element can meet together with an earlier facet.
    fn contradictions(&mut self, specification: &Specification) {
        let facets = || specification.applicability.iter().chain(&specification.requirements);
        let demanded = || facets().filter(|facet| facet.cardinality == Cardinality::Required);
        let tests: foldhash::HashSet<&Test> = demanded().map(|facet| &facet.test).collect();
        for facet in
            facets().filter(|facet| facet.cardinality == Cardinality::Prohibited && tests.contains(&facet.test))
        {
            let message = "this prohibits what another facet of the specification asks for, so no element can meet it";
            self.flaws.warn(
                facet.span,
                message,
                "remove one of them; to rule elements out, make the specification prohibited",
            );
        }
        // A property may have several values, but an attribute has one.
        let mut values = HashMap::default();
        for facet in demanded() {
            let Test::Attribute(test) = &facet.test else { continue };
            let ([attribute], Some(value)) = (&*test.attributes, &test.value) else { continue };
            let earlier = *values.entry(*attribute).or_insert(value);
            if !std::ptr::eq(earlier, value) && (values::excludes(earlier, value) || values::excludes(value, earlier)) {
                let message = format!("another facet asks for a different {attribute}, so no element can meet both");
                self.flaws.warn(value.span, message, "to allow several values, list them in one `xs:restriction`");
            }
        }
    }

    /// Such as `IFC2X3 or IFC4`.
    fn release_names(&self) -> String {
        either(self.releases.iter().map(|release| release.name().into()))
    }
}
