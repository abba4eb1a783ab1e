//! Entities, their predefined types, and what can be part of what.

use super::Review;
use crate::ids::flaw::code;
use crate::ids::restriction::Restriction;
use crate::ids::specification::{Cardinality, EntityTest, Facet, Link, PartOfTest};
use crate::ids::{type_mapping, wording};
use crate::schema::{Attribute, Entity, EntityDefinition, Release, Type, Underlying};
use crate::words::either;

/// The entity of the instances that go by a name in a release, or of which they are subtypes.
pub fn instantiated(name: Entity, release: Release) -> Option<&'static EntityDefinition> {
    let own = release.schema().entity(name).filter(|definition| !definition.is_abstract);
    own.or_else(|| release.schema().entity(type_mapping::occurrences(name, release).next()?))
}

/// The declared type of an explicit attribute.
pub fn attribute_type(entity: &EntityDefinition, attribute: Attribute, release: Release) -> Option<&'static Type> {
    let slot = entity.attributes.iter().find(|slot| slot.name == attribute && !slot.is_derived)?;
    Some(&release.schema().declaration(slot.declaration).of)
}

pub fn enumeration_items(of: &Type, release: Release) -> Option<&'static [&'static str]> {
    let Type::Named(name) = of else { return None };
    match &release.schema().named_type(*name)?.underlying {
        Underlying::Enumeration(items) => Some(items),
        _ => None,
    }
}

impl Review<'_> {
    pub(super) fn entity(&mut self, test: &EntityTest) {
        let releases = self.releases;
        let exists = |entity: Entity| releases.iter().any(|release| instantiated(entity, *release).is_some());
        for choice in &test.name.parts.choices {
            let Some(entity) = Entity::from_name(choice.text.trim()).filter(|entity| !exists(*entity)) else {
                continue;
            };
            if releases.iter().any(|release| release.schema().entity(entity).is_some()) {
                let help = "an entity facet does not take in subtypes, so list those";
                self.flaws.warn(choice.span, format!("{entity} is abstract, so no element is one"), help);
            } else {
                let message = format!("{} has no entity {entity}", self.release_names());
                self.flaws.warn(choice.span, message, "name another entity, or change `ifcVersion`");
            }
        }
        let is_lacking =
            |release: &&Release| !test.entities.iter().any(|entity| instantiated(*entity, **release).is_some());
        let lacking: Vec<String> = releases.iter().filter(is_lacking).map(|release| release.name().into()).collect();
        let is_reported =
            test.entities.is_empty() || (lacking.len() == releases.len() && test.name.parts.patterns.is_empty());
        if !lacking.is_empty() && !is_reported {
            let message = format!("no element of a model in {} is {}", either(lacking), wording::entity_names(test));
            self.flaws.warn(test.name.span, message, "add the entity of that release, or change `ifcVersion`");
        }
        if let Some(value) =
            test.predefined_type.as_ref().filter(|_| test.entities.iter().any(|entity| exists(*entity)))
        {
            self.predefined_type(test, value);
        }
    }

    fn predefined_type(&mut self, test: &EntityTest, value: &Restriction) {
        let mut items: Vec<&str> = vec![];
        for release in self.releases {
            let schema = release.schema();
            let own = test.entities.iter().filter_map(|entity| schema.entity(*entity));
            // In IFC2X3, a general occurrence such as IfcFlowTerminal has any of several types.
            let of_types =
                test.entities.iter().filter_map(|it| type_mapping::type_entity(*it)).flat_map(|it| schema.family(it));
            let definitions = own.chain(of_types);
            let types =
                definitions.filter_map(|definition| attribute_type(definition, Attribute::PredefinedType, *release));
            items.extend(types.filter_map(|of| enumeration_items(of, *release)).flatten());
        }
        let subject = wording::entity_names(test);
        if items.is_empty() {
            let message = format!("{subject} has no predefined type in {}", self.release_names());
            return self.flaws.warn(value.span, message, "ask for the attribute ObjectType, or change `ifcVersion`");
        }
        if !items.contains(&"USERDEFINED") {
            return self.among_items(value, &items, &format!("the predefined type of {subject}"));
        }
        for choice in value.parts.choices.iter().filter(|choice| !items.contains(&choice.text.as_str())) {
            if let Some(item) = items.iter().find(|item| item.eq_ignore_ascii_case(&choice.text)) {
                let message = format!("{} is taken as a user-defined type, since case counts", code(&choice.text));
                self.flaws.warn(choice.span, message, crate::words::did_you_mean(code(item)));
            }
        }
    }

    pub(super) fn required_entity(&mut self, test: &EntityTest, facet: &Facet) {
        let Some(subjects) = self.subjects.filter(|_| facet.cardinality == Cardinality::Required) else { return };
        let is_mapped = |name: Entity, other: Entity| {
            self.releases.iter().any(|release| type_mapping::occurrences(name, *release).any(|it| it == other))
        };
        let can_be_both = subjects.iter().any(|subject| test.names(*subject))
            || subjects
                .iter()
                .any(|subject| test.entities.iter().any(|it| is_mapped(*it, *subject) || is_mapped(*subject, *it)));
        if !can_be_both && !test.entities.is_empty() {
            let message = format!(
                "{} is never {}, so no element can meet this",
                self.subject_names(),
                wording::entity_names(test)
            );
            self.flaws.warn(test.name.span, message, "entities have to match exactly; a subtype does not count");
        }
    }

    pub(super) fn part_of(&mut self, test: &PartOfTest, facet: &Facet) {
        use Entity::*;
        self.entity(&test.whole);
        let (wholes, parts): (&[Entity], &[Entity]) = match test.link {
            Link::Any | Link::Aggregation | Link::Nesting => (&[IfcObjectDefinition], &[IfcObjectDefinition]),
            Link::Grouping => (&[IfcGroup], &[IfcObjectDefinition]),
            Link::Containment => (&[IfcSpatialElement, IfcSpatialStructureElement], &[IfcProduct]),
            Link::Opening => (&[IfcElement], &[IfcElement]),
        };
        let phrase = wording::link_phrase(test.link);
        if self.is_none_of(&test.whole.entities, wholes) {
            let message = format!("nothing can be {phrase} {}", wording::entity_names(&test.whole));
            self.flaws.warn(
                test.whole.name.span,
                message,
                format!("with this relation the whole is a kind of {}", wholes[0]),
            );
        }
        self.require_subject(parts, &format!("be {phrase} anything"), facet);
    }

    /// Reports a facet that holds only for subtypes of `able`, if the specification applies to none.
    pub(super) fn require_subject(&mut self, able: &[Entity], ability: &str, facet: &Facet) {
        if self.subjects.is_some_and(|subjects| self.is_none_of(subjects, able)) {
            let message = format!("{} cannot {ability}", self.subject_names());
            self.flaws.warn(facet.span, message, "remove the facet, or apply the specification to another entity");
        }
    }

    /// Whether some of `names` exist, and none is a subtype of one of `supertypes`.
    fn is_none_of(&self, names: &[Entity], supertypes: &[Entity]) -> bool {
        let mut found = (self.releases.iter())
            .flat_map(|release| {
                names.iter().filter_map(|name| Some((release.schema(), instantiated(*name, *release)?.name)))
            })
            .peekable();
        found.peek().is_some() && !found.any(|(schema, entity)| supertypes.iter().any(|it| schema.is_a(entity, *it)))
    }

    /// Such as `an IfcWall or IfcSlab`.
    pub(super) fn subject_names(&self) -> String {
        format!("an {}", wording::some_of(self.subjects.unwrap_or_default().iter().map(ToString::to_string)))
    }
}
