//! How well a record fits a schema, for telling which release a file is written in.
//!
//! It looks at the kinds of values only. The schema checks say what is wrong, once a release is chosen.

use crate::schema::{Entity, Schema, Type, TypeName, Underlying};
use crate::step::{File, Kind, Node};

/// From best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Sound,
    /// A required value is unset.
    Incomplete,
    /// A value is of the wrong kind.
    WrongValue,
    /// The entity is abstract, or has another number of attributes.
    WrongLayout,
    Unknown,
}

/// A file, with the names that its keywords stand for.
pub struct Fitter<'f> {
    file: &'f File<'f>,
    entities: Vec<Option<Entity>>,
    types: Vec<Option<TypeName>>,
}

impl<'f> Fitter<'f> {
    pub fn new(file: &'f File<'f>) -> Self {
        let entities = file.keywords().iter().map(|keyword| Entity::from_name(keyword)).collect();
        Self { file, entities, types: file.keywords().iter().map(|keyword| TypeName::from_name(keyword)).collect() }
    }

    /// The entity that a record names, in any release.
    pub fn entity(&self, head: Node) -> Option<Entity> {
        self.entities[head.keyword()?.get()]
    }

    pub fn fit(&self, head: Node, schema: &Schema) -> Fit {
        let Some((entity, values)) = self.entity(head).and_then(|entity| schema.entity(entity)).zip(head.inner())
        else {
            return Fit::Unknown;
        };
        if entity.is_abstract || entity.attributes.len() != values.members().count() {
            return Fit::WrongLayout;
        }
        let fits = values.members().zip(&entity.attributes).map(|(value, slot)| {
            let declaration = schema.declaration(slot.declaration);
            match value.kind() {
                Kind::Derived if slot.is_derived => Fit::Sound,
                Kind::Unset if declaration.is_optional => Fit::Sound,
                Kind::Unset => Fit::Incomplete,
                _ if !slot.is_derived && self.is_of(value, &declaration.of, schema) => Fit::Sound,
                _ => Fit::WrongValue,
            }
        });
        fits.max().unwrap_or(Fit::Sound)
    }

    /// Its depth of recursion is that of the schema's types.
    fn is_of(&self, value: Node, wanted: &Type, schema: &Schema) -> bool {
        match (wanted, value.kind()) {
            (_, Kind::Dangling) => true,
            (Type::Entity(entity), Kind::Reference) => {
                let found = value.reference().and_then(|record| self.entity(self.file.head(record)));
                // A record of an unknown entity is a misfit of its own.
                found.is_none_or(|found| schema.entity(found).is_none() || schema.is_a(found, *entity))
            }
            (Type::Named(name), _) => self.is_of_named(value, *name, schema),
            (Type::Aggregate(list), Kind::FlatList | Kind::NestedList) => {
                // The numbers of a mesh are all alike.
                let is_numeric = value
                    .walk()
                    .find(|inner| !inner.is_list())
                    .is_some_and(|first| matches!(first.kind(), Kind::Integer | Kind::Real));
                value
                    .members()
                    .take(if is_numeric { 1 } else { usize::MAX })
                    .all(|member| self.is_of(member, &list.of, schema))
            }
            (Type::Integer | Type::Real | Type::Number, Kind::Integer) | (Type::Real | Type::Number, Kind::Real) => {
                true
            }
            (Type::Boolean | Type::Logical, Kind::Enumeration) => matches!(value.keyword_text(), Some("T" | "F" | "U")),
            (Type::String(_), Kind::Text) | (Type::Binary(_), Kind::Binary) => true,
            _ => false,
        }
    }

    fn is_of_named(&self, value: Node, name: TypeName, schema: &Schema) -> bool {
        match schema.named_type(name).map(|named| &named.underlying) {
            Some(Underlying::Defined(of)) => self.is_of(value, of, schema),
            Some(Underlying::Enumeration(values)) => {
                value.kind() == Kind::Enumeration && value.keyword_text().is_some_and(|word| values.contains(&word))
            }
            Some(Underlying::Select(members)) => {
                let wrapper = value.inner().and(value.keyword()).and_then(|keyword| self.types[keyword.get()]);
                members.iter().any(|member| match member {
                    Type::Named(member) if Some(*member) == wrapper => true,
                    Type::Named(member) => is_select(*member, schema) && self.is_of_named(value, *member, schema),
                    entity => self.is_of(value, entity, schema),
                })
            }
            None => false,
        }
    }
}

fn is_select(name: TypeName, schema: &Schema) -> bool {
    schema.named_type(name).is_some_and(|named| matches!(named.underlying, Underlying::Select(_)))
}
