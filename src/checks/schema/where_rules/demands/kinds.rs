//! Demands on the entity of an instance, on its identity, and on the type of a value.

use super::super::{Operand, Subject, Verdict, Violation};
use crate::schema::{Entity, Type, TypeName, Underlying};
use crate::words::either;

/// `an IfcA, IfcB or IfcC`, without those that the release of `subject` lacks.
pub fn any_of(subject: Subject, entities: &[Entity]) -> String {
    let schema = subject.instance.model().schema();
    format!("an {}", either(entities.iter().filter(|name| schema.entity(**name).is_some()).map(Entity::to_string)))
}

impl Operand<'_> {
    /// It refers to an instance of one of `entities` or their subtypes.
    #[inline]
    pub fn must_be(self, entities: &[Entity]) -> Verdict {
        let found = self.subject().filter(|found| !found.is_any(entities))?;
        let violation = self.fails(format_args!("must be {}", any_of(found, entities)), self.replacement());
        Some(violation.related(found, "defined here"))
    }

    #[inline]
    pub fn must_not_be(self, entities: &[Entity]) -> Verdict {
        let found = self.subject()?;
        let barred = entities.iter().find(|entity| found.is_a(**entity))?;
        let demand =
            if found.entity() == *barred { "that is not allowed".into() } else { format!("no {barred} is allowed") };
        Some(self.fails(demand, self.replacement()).related(found, "defined here"))
    }

    #[inline]
    pub fn must_all_be(self, entities: &[Entity]) -> Verdict {
        self.each(|member| member.must_be(entities))
    }

    #[inline]
    pub fn must_hold_no(self, entities: &[Entity]) -> Verdict {
        self.each(|member| member.must_not_be(entities))
    }

    fn replacement(self) -> String {
        let remedy = if self.is_member { "take it out of" } else { "change" };
        format!("{remedy} {}, or export what it refers to as an entity that is allowed", self.name)
    }

    /// It does not refer to the instance that `other` refers to.
    #[inline]
    pub fn must_differ_from(self, other: Self) -> Verdict {
        (self.subject()? == other.subject()?).then(|| {
            let message = format!("{self} is {}, which is also {other}", self.value.describe());
            Violation::new(self, message, "relate it to another instance, not to itself").related(other, "the same")
        })
    }

    /// The entity of an instance, or the type that a value in a select names.
    #[inline]
    pub fn kind(self) -> Option<&'static str> {
        self.subject().map(|subject| subject.entity().name()).or_else(|| self.value.type_name().map(TypeName::name))
    }

    pub fn must_match_kind(self, other: Self, other_in_words: &str) -> Verdict {
        let expected = other.kind()?;
        (self.kind()? != expected).then(|| {
            let demand = format_args!("must be an {expected} like {other_in_words}");
            self.fails(demand, "give them the same type").related(other, "compared with this")
        })
    }

    pub fn must_share_kind(self) -> Verdict {
        let first = self.member(0)?;
        self.each(|member| member.must_match_kind(first, "the first"))
    }

    /// Whether a value in a select is of the type `expected`, or of one defined by it.
    pub fn is_of_type(self, expected: TypeName) -> bool {
        let schema = self.value.owner().model().schema();
        let defined_by = |name: &TypeName| match schema.named_type(*name)?.underlying {
            Underlying::Defined(Type::Named(inner)) => Some(inner),
            _ => None,
        };
        std::iter::successors(self.value.type_name(), defined_by).any(|name| name == expected)
    }
}
