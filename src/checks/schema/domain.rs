//! The schema's types, compiled for one file: names are followed, selects flattened and enumerations numbered.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::type_rules::TypeRule;
use crate::model::{Instance, Model};
use crate::schema::{Aggregate, Declaration, Entity, Schema, Type, TypeName, Underlying, Width};

/// The values that an attribute or a member may have.
pub(super) struct Domain {
    pub form: Form,
    /// The outermost name of the type, if it has one.
    pub name: Option<TypeName>,
    /// The WHERE rules of the type and of those it is defined by.
    pub rules: Vec<TypeRule>,
}

pub(super) enum Form {
    Integer,
    Real,
    Number,
    Text(Option<Width>),
    GlobalId,
    Binary(Option<Width>),
    /// Booleans and logicals are written as enumerations too. `keywords` are those of `values` that the file uses.
    Enumeration {
        values: &'static [&'static str],
        keywords: Vec<usize>,
    },
    Instance(Entity, Range<usize>),
    Select(Select),
    Aggregate(&'static Aggregate, Box<Domain>),
}

#[derive(Default)]
pub(super) struct Select {
    /// Each with the ranks of it and its subtypes.
    pub entities: Vec<(Entity, Range<usize>)>,
    /// Sorted.
    pub types: Vec<TypeName>,
}

/// An explicit attribute of one entity.
pub(super) struct Field {
    pub declaration: &'static Declaration,
    pub is_derived: bool,
    pub domain: Domain,
}

/// Compiles each entity and type when the file first uses it.
pub(super) struct Domains<'m> {
    schema: &'static Schema,
    has_rules: bool,
    keywords: HashMap<&'m str, usize>,
    by_rank: Vec<OnceLock<Vec<Field>>>,
    by_name: Vec<OnceLock<Domain>>,
}

impl<'m> Domains<'m> {
    pub fn new(model: &'m Model, has_rules: bool) -> Self {
        Self {
            schema: model.schema(),
            has_rules,
            keywords: model.file().keywords().iter().map(String::as_str).zip(0..).collect(),
            by_rank: model.schema().entities().iter().map(|_| OnceLock::new()).collect(),
            by_name: TypeName::ALL.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    #[inline]
    pub fn fields(&self, instance: Instance) -> &[Field] {
        self.by_rank[instance.rank()].get_or_init(|| {
            let fields = instance.definition().attributes.iter().map(|slot| {
                let declaration = self.schema.declaration(slot.declaration);
                Field { declaration, is_derived: slot.is_derived, domain: self.compile(&declaration.of) }
            });
            fields.collect()
        })
    }

    #[inline]
    pub fn named(&self, name: TypeName) -> &Domain {
        self.by_name[name as usize].get_or_init(|| self.compile_named(name))
    }

    fn compile(&self, of: &'static Type) -> Domain {
        let form = match of {
            Type::Named(name) => return self.compile_named(*name),
            Type::Integer => Form::Integer,
            Type::Real => Form::Real,
            Type::Number => Form::Number,
            Type::Boolean => self.enumeration(&["T", "F"]),
            Type::Logical => self.enumeration(&["T", "F", "U"]),
            Type::String(width) => Form::Text(*width),
            Type::Binary(width) => Form::Binary(*width),
            Type::Entity(entity) => Form::Instance(*entity, self.schema.ranks(*entity)),
            Type::Aggregate(aggregate) => Form::Aggregate(aggregate, Box::new(self.compile(&aggregate.of))),
        };
        Domain { form, name: None, rules: vec![] }
    }

    fn compile_named(&self, name: TypeName) -> Domain {
        let plain = |form| Domain { form, name: None, rules: vec![] };
        let definition = self.schema.named_type(name);
        let mut domain = match definition.map(|definition| &definition.underlying) {
            _ if name == TypeName::IfcGloballyUniqueId => plain(Form::GlobalId),
            Some(Underlying::Defined(of)) => self.compile(of),
            Some(Underlying::Enumeration(values)) => plain(self.enumeration(values)),
            Some(Underlying::Select(_)) | None => {
                let mut select = Select::default();
                self.flatten(name, &mut select);
                select.types.sort_unstable();
                select.types.dedup();
                plain(Form::Select(select))
            }
        };
        let labels = definition.iter().filter(|_| self.has_rules).flat_map(|definition| &definition.where_rules);
        domain.rules.extend(labels.filter_map(|rule| TypeRule::find(name, rule.label)));
        Domain { name: Some(name), ..domain }
    }

    fn enumeration(&self, values: &'static [&'static str]) -> Form {
        let keywords = values.iter().filter_map(|value| self.keywords.get(value).copied()).collect();
        Form::Enumeration { values, keywords }
    }

    fn flatten(&self, name: TypeName, select: &mut Select) {
        let Some(Underlying::Select(members)) = self.schema.named_type(name).map(|named| &named.underlying) else {
            return select.types.push(name);
        };
        for member in members {
            match member {
                Type::Entity(entity) => select.entities.push((*entity, self.schema.ranks(*entity))),
                Type::Named(name) => self.flatten(*name, select),
                _ => {}
            }
        }
    }
}
