//! Attributes: whether the applicable entities have them, and what values they can hold.

use super::Review;
use super::entities::{attribute_type, enumeration_items, instantiated};
use super::values::base_of;
use crate::ids::restriction::Restriction;
use crate::ids::specification::{AttributeTest, Facet};
use crate::ids::wording;
use crate::schema::{Attribute, EntityDefinition, Release, Type};

/// An attribute as one entity of one release has it.
struct Declared {
    release: Release,
    attribute: Attribute,
    of: &'static Type,
}

impl Review<'_> {
    pub(super) fn attribute(&mut self, test: &AttributeTest, facet: &Facet) {
        if test.attributes.is_empty() {
            return;
        }
        let holders = self.holders();
        let mut declared = vec![];
        for (release, entity) in &holders {
            let named = entity
                .attributes
                .iter()
                .map(|slot| slot.name)
                .filter(|name| test.attributes.binary_search(name).is_ok());
            declared.extend(named.filter_map(|attribute| {
                Some(Declared { release: *release, attribute, of: attribute_type(entity, attribute, *release)? })
            }));
        }
        match &test.value {
            _ if declared.is_empty() => self.lacking_attribute(test, &holders, facet),
            Some(value) => self.attribute_value(value, &declared),
            None => {}
        }
    }

    /// The entities that the specification may apply to, in each of its releases.
    fn holders(&self) -> Vec<(Release, &'static EntityDefinition)> {
        let mut holders = vec![];
        for release in self.releases.iter().copied() {
            match self.subjects {
                Some(subjects) => {
                    holders.extend(subjects.iter().filter_map(|it| Some((release, instantiated(*it, release)?))))
                }
                None => holders.extend(release.schema().entities().iter().map(|entity| (release, entity))),
            }
        }
        holders
    }

    fn lacking_attribute(
        &mut self,
        test: &AttributeTest,
        holders: &[(Release, &'static EntityDefinition)],
        facet: &Facet,
    ) {
        let (name, releases) = (wording::name(&test.name), self.release_names());
        let is_indirect = |(release, entity): &(Release, &EntityDefinition)| {
            let derived = release.schema().lineage(entity.name).flat_map(|level| &level.derived);
            derived.chain(entity.inverses.iter().map(|inverse| &inverse.name)).any(|it| test.attributes.contains(it))
        };
        if holders.iter().any(is_indirect) {
            let message = format!("the attribute {name} is inverse or derived, which IDS cannot check");
            return self.flaws.warn(test.name.span, message, "only the attributes that stand in the file can be named");
        }
        let message = match self.subjects {
            Some(_) => format!("{} has no attribute {name} in {releases}", self.subject_names()),
            None => format!("no entity has an attribute {name} in {releases}"),
        };
        let known = holders.iter().flat_map(|(_, entity)| &entity.attributes).map(|slot| slot.name.name());
        let help = self.flaws.advice(&name, known, "if a property is meant, use a property facet");
        self.flaws.warn(test.name.sole_choice().map_or(facet.span, |choice| choice.span), message, help);
    }

    fn attribute_value(&mut self, value: &Restriction, declared: &[Declared]) {
        let first = &declared[0];
        let subject = first.attribute.name();
        let base = base_of(first.of, first.release);
        if declared.iter().any(|other| base_of(other.of, other.release) != base) {
            return self.restriction(value, None, subject);
        }
        let items: Option<Vec<&[&str]>> = declared.iter().map(|it| enumeration_items(it.of, it.release)).collect();
        if let Some(items) = items {
            self.among_items(value, &items.concat(), subject);
        }
        if base.is_none() {
            let message =
                format!("{subject} holds an instance, a list or one of several types, so IDS cannot check its value");
            return self.flaws.warn(
                value.span,
                message,
                "remove the `value`, which leaves the requirement that it is set",
            );
        }
        self.restriction(value, base, subject);
    }
}
