//! What an attribute holds, whether it is explicit or inverse, one value or a list.

use super::Target;
use crate::model::{Instance, Key, Place, Value, ValueKind};
use crate::schema::Attribute;

#[derive(Clone, Copy)]
pub enum Member<'m> {
    Value(Value<'m>),
    /// An instance that refers to the one whose inverse attribute this is.
    Referrer(Instance<'m>),
}

impl<'m> Member<'m> {
    #[inline]
    pub fn all_of(instance: Instance<'m>, attribute: Attribute) -> impl Iterator<Item = Self> + use<'m> {
        Self::all_in(instance.get(attribute), attribute)
    }

    /// For a caller that has the attribute's value at hand.
    #[inline]
    pub fn all_in(value: Value<'m>, attribute: Attribute) -> impl Iterator<Item = Self> + use<'m> {
        let value = unwrapped(value);
        match value.kind() {
            ValueKind::Absent => Members::Referrers(value.owner().inverse(attribute)),
            ValueKind::List => Members::Listed(value.items()),
            _ => Members::Single(Some(value).filter(|value| value.exists())),
        }
    }

    #[inline]
    pub fn is_unreadable(self) -> bool {
        self.value().is_some_and(Value::is_unreadable)
    }

    #[inline]
    pub fn instance(self) -> Option<Instance<'m>> {
        match self {
            Self::Value(value) => value.instance(),
            Self::Referrer(instance) => Some(instance),
        }
    }

    #[inline]
    pub fn value(self) -> Option<Value<'m>> {
        match self {
            Self::Value(value) => Some(value),
            Self::Referrer(_) => None,
        }
    }

    /// A value without a type wrapper has the type that its attribute declares, so it passes for any.
    #[inline]
    pub fn is_a(self, target: Target) -> bool {
        match (target, self.instance()) {
            (Target::Entity(entity), instance) => instance.is_some_and(|instance| instance.is_a(entity)),
            (Target::Type(_), Some(_)) => false,
            (Target::Type(name), None) => self.value().and_then(Value::type_name).is_none_or(|found| found == name),
        }
    }

    /// What makes two members the same.
    pub fn key(self) -> Option<Key<'m>> {
        match self {
            Self::Value(value) => Key::untyped(value),
            Self::Referrer(instance) => Some(Key::Instance(instance.record())),
        }
    }

    pub fn describe(self) -> String {
        match self {
            Self::Value(value) => value.describe(),
            Self::Referrer(instance) => format!("an {} ({instance})", instance.entity()),
        }
    }

    /// What joins the attribute's name and the member in a sentence.
    pub fn verb(self, holder: Instance, attribute: Attribute) -> &'static str {
        let is_single = self.value().is_some_and(|value| Place::from(value) == holder.get(attribute).into());
        if is_single { "is" } else { "holds" }
    }

    /// Where the member stands in `holder`. An inverse attribute is not written, so that is the holder itself.
    pub fn place(self, holder: Instance) -> Place {
        self.value().map_or(holder.into(), Place::from)
    }
}

/// A chain of the three iterators would do the same, but this is the engine's innermost loop.
enum Members<'m, L, R> {
    Single(Option<Value<'m>>),
    Listed(L),
    Referrers(R),
}

impl<'m, L: Iterator<Item = Value<'m>>, R: Iterator<Item = Instance<'m>>> Iterator for Members<'m, L, R> {
    type Item = Member<'m>;

    #[inline]
    fn next(&mut self) -> Option<Member<'m>> {
        match self {
            Self::Single(value) => value.take().map(Member::Value),
            Self::Listed(values) => values.next().map(Member::Value),
            Self::Referrers(instances) => instances.next().map(Member::Referrer),
        }
    }
}

/// A set of instances in a type wrapper, as IfcPropertySetDefinitionSet is, counts as a list.
#[inline]
fn unwrapped(value: Value) -> Value {
    let is_reference = |value: Value| matches!(value.kind(), ValueKind::Instance | ValueKind::Unreadable);
    if value.kind() == ValueKind::Typed && is_reference(value.item(0)) { value.untyped() } else { value }
}
