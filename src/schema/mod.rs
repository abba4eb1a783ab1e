//! The entities, attributes and types of each IFC release. Knows nothing of files.

mod draft;
mod names;
mod table;

use std::ops::Range;
use std::sync::OnceLock;

pub use draft::Draft;
pub use names::{Attribute, Entity, TypeName};

/// An official release of IFC.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Release {
    Ifc2x3,
    Ifc4,
    #[serde(rename = "IFC4X3_ADD2", alias = "IFC4X3")]
    Ifc4x3,
}

impl Release {
    pub const ALL: [Self; 3] = [Self::Ifc2x3, Self::Ifc4, Self::Ifc4x3];

    /// The identifier that a file's header gives.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "IFC2X3",
            Self::Ifc4 => "IFC4",
            Self::Ifc4x3 => "IFC4X3_ADD2",
        }
    }

    /// The release of that identifier, or for a draft the official release whose layout is nearest.
    pub fn nearest(identifier: &str) -> Option<Self> {
        let identifier = identifier.trim().to_ascii_uppercase();
        match identifier.split('_').next()? {
            "IFC2X" | "IFC2X2" | "IFC2X3" => Some(Self::Ifc2x3),
            "IFC2X4" | "IFC4" => Some(Self::Ifc4),
            "IFC4X1" | "IFC4X2" | "IFC4X3" | "IFC4X4" => Some(Self::Ifc4x3),
            _ => None,
        }
    }

    pub fn schema(self) -> &'static Schema {
        static SCHEMAS: [OnceLock<Schema>; 3] = [const { OnceLock::new() }; 3];
        SCHEMAS[self as usize].get_or_init(|| table::read(self.name(), self, self, self.facts().lines()))
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|release| release.name() == name)
    }

    fn facts(self) -> &'static str {
        match self {
            Self::Ifc2x3 => include_str!("../../rules/schema/ifc2x3.txt"),
            Self::Ifc4 => include_str!("../../rules/schema/ifc4.txt"),
            Self::Ifc4x3 => include_str!("../../rules/schema/ifc4x3.txt"),
        }
    }
}

/// The facts of one release.
#[derive(Debug)]
pub struct Schema {
    /// The identifier that a file's header gives.
    pub name: &'static str,
    /// It, or for a draft the official release whose agreements come nearest.
    pub release: Release,
    /// Depth first, so that an entity's subtypes directly follow it.
    entities: Vec<EntityDefinition>,
    /// For each name, the ranks in `entities` of it and its subtypes. Empty if the release lacks it.
    ranks: Vec<Range<u16>>,
    types: Vec<Option<TypeDefinition>>,
    declarations: Vec<Declaration>,
    pub global_rules: Vec<GlobalRule>,
    /// The WHERE rules of a draft that no official release shares, each with the name of what declares it.
    pub unchecked_rules: Vec<(&'static str, &'static str)>,
}

#[derive(Debug)]
pub struct EntityDefinition {
    pub name: Entity,
    pub supertype: Option<Entity>,
    pub is_abstract: bool,
    /// Explicit attributes in file order, inherited ones included.
    pub attributes: Vec<Slot>,
    /// Inverse attributes, inherited ones included.
    pub inverses: Vec<Inverse>,
    /// The derived attributes, uniqueness rules and WHERE rules that this entity itself declares.
    pub derived: Vec<Attribute>,
    pub unique_rules: Vec<UniqueRule>,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Debug, Clone, Copy)]
pub struct WhereRule {
    pub label: &'static str,
    /// The official release that states the same requirement under this label.
    pub release: Release,
}

/// An explicit attribute as one entity has it.
#[derive(Debug, Clone, Copy)]
pub struct Slot {
    pub name: Attribute,
    pub declaration: DeclarationId,
    /// Redeclared as derived, so that a file writes `*`.
    pub is_derived: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DeclarationId(u16);

impl DeclarationId {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// An explicit attribute, as the entity that introduces it declares it.
#[derive(Debug)]
pub struct Declaration {
    pub entity: Entity,
    pub name: Attribute,
    pub is_optional: bool,
    pub of: Type,
}

/// The instances of `source` that refer to an instance in their `attribute`.
#[derive(Debug, Clone, Copy)]
pub struct Inverse {
    pub name: Attribute,
    pub bounds: Bounds,
    pub source: Entity,
    pub attribute: Attribute,
}

#[derive(Debug)]
pub struct UniqueRule {
    pub label: &'static str,
    pub attributes: Vec<Attribute>,
}

#[derive(Debug)]
pub struct GlobalRule {
    pub name: &'static str,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Debug)]
pub struct TypeDefinition {
    pub name: TypeName,
    pub underlying: Underlying,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Debug)]
pub enum Underlying {
    Defined(Type),
    Enumeration(Vec<&'static str>),
    /// Each member is a `Type::Entity` or a `Type::Named`.
    Select(Vec<Type>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Option<Width>),
    Binary(Option<Width>),
    Entity(Entity),
    Named(TypeName),
    Aggregate(Box<Aggregate>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Width {
    pub most: usize,
    pub is_fixed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Aggregate {
    pub kind: AggregateKind,
    /// The number of members allowed. For an array this is its size, not its index range.
    pub bounds: Bounds,
    /// True for sets and for lists declared UNIQUE.
    pub is_unique: bool,
    pub of: Type,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AggregateKind {
    List,
    Set,
    Bag,
    Array,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub least: usize,
    pub most: Option<usize>,
}

impl Bounds {
    pub fn contains(self, count: usize) -> bool {
        count >= self.least && self.most.is_none_or(|most| count <= most)
    }
}

impl std::fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.least, self.most) {
            (least, None) => write!(formatter, "at least {least}"),
            (least, Some(most)) if least == most => write!(formatter, "exactly {least}"),
            (0, Some(most)) => write!(formatter, "at most {most}"),
            (least, Some(most)) => write!(formatter, "{least} to {most}"),
        }
    }
}

impl Schema {
    pub fn entities(&self) -> &[EntityDefinition] {
        &self.entities
    }

    /// The positions in [`Self::entities`] of `entity` and its subtypes.
    #[inline]
    pub fn ranks(&self, entity: Entity) -> Range<usize> {
        let ranks = &self.ranks[entity as usize];
        ranks.start.into()..ranks.end.into()
    }

    #[inline]
    pub fn entity(&self, entity: Entity) -> Option<&EntityDefinition> {
        self.family(entity).first()
    }

    /// `entity` and its subtypes.
    #[inline]
    pub fn family(&self, entity: Entity) -> &[EntityDefinition] {
        &self.entities[self.ranks(entity)]
    }

    /// `entity` and its supertypes, nearest first.
    pub fn lineage(&self, entity: Entity) -> impl Iterator<Item = &EntityDefinition> {
        std::iter::successors(self.entity(entity), |definition| self.entity(definition.supertype?))
    }

    pub fn is_a(&self, entity: Entity, supertype: Entity) -> bool {
        let ranks = self.ranks(entity);
        !ranks.is_empty() && self.ranks(supertype).contains(&ranks.start)
    }

    pub fn types(&self) -> impl Iterator<Item = &TypeDefinition> {
        self.types.iter().flatten()
    }

    pub fn named_type(&self, name: TypeName) -> Option<&TypeDefinition> {
        self.types[name as usize].as_ref()
    }

    /// The values of an enumeration.
    pub fn enumeration(&self, of: &Type) -> Option<&[&'static str]> {
        let Type::Named(name) = of else { return None };
        match &self.named_type(*name)?.underlying {
            Underlying::Enumeration(values) => Some(values),
            _ => None,
        }
    }

    pub fn declarations(&self) -> &[Declaration] {
        &self.declarations
    }

    pub fn declaration(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.index()]
    }
}

impl EntityDefinition {
    /// The position of an explicit attribute among an instance's values.
    #[inline]
    pub fn position(&self, attribute: Attribute) -> Option<usize> {
        self.attributes.iter().position(|slot| slot.name == attribute)
    }

    pub fn inverse(&self, attribute: Attribute) -> Option<&Inverse> {
        self.inverses.iter().find(|inverse| inverse.name == attribute)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_hold_every_entity() {
        let counts = Release::ALL.map(|release| release.schema().entities().len());
        assert_eq!(counts, [653, 776, 876]);
    }

    #[test]
    fn attributes_are_inherited_and_redeclared() {
        let schema = Release::Ifc4.schema();
        let context = schema.entity(Entity::IfcGeometricRepresentationSubContext).unwrap();
        assert_eq!(context.position(Attribute::ParentContext), Some(6));
        assert!(context.attributes[3].is_derived);
        assert!(!schema.entity(Entity::IfcGeometricRepresentationContext).unwrap().attributes[3].is_derived);
        let site = schema.entity(Entity::IfcSite).unwrap();
        assert_eq!(site.inverse(Attribute::HasAssignments).unwrap().source, Entity::IfcRelAssigns);
    }

    #[test]
    fn subtyping_follows_the_release() {
        assert!(Release::Ifc4x3.schema().is_a(Entity::IfcBuilding, Entity::IfcFacility));
        assert!(!Release::Ifc4.schema().is_a(Entity::IfcBuilding, Entity::IfcFacility));
        assert!(!Release::Ifc4.schema().is_a(Entity::IfcFacility, Entity::IfcRoot));
    }

    #[test]
    fn drafts_have_a_nearest_release() {
        assert_eq!(Release::nearest("Ifc4x3_RC3"), Some(Release::Ifc4x3));
        assert_eq!(Release::nearest("AUTOMOTIVE_DESIGN"), None);
    }
}
