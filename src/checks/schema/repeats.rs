//! Finds values that are the same: references by their instance, everything else by what it says.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use foldhash::HashMap;

use crate::model::{Value, ValueKind};
use crate::schema::TypeName;
use crate::step::{Node, RecordIndex};

/// Up to so many are compared pair by pair, which needs no allocation.
const FEW: usize = 24;

/// A value without its spelling: `1.0` and `10.E-1` have one key.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Key<'m> {
    Instance(RecordIndex),
    Integer(i64),
    Real(u64),
    Text(Cow<'m, str>),
    Word(Cow<'m, str>),
    Typed(TypeName, Box<Self>),
    List(Vec<Self>),
}

impl<'m> Key<'m> {
    /// What is unset or unreadable has no key, and so equals nothing. The parser limits the depth of recursion.
    pub fn of(value: Value<'m>) -> Option<Self> {
        Some(match value.kind() {
            ValueKind::Instance => Self::Instance(value.instance()?.record()),
            ValueKind::Integer => Self::Integer(value.integer()?),
            ValueKind::Real => Self::real(value.number()?),
            ValueKind::Text => Self::Text(value.text()?),
            ValueKind::Enumeration => Self::Word(value.enumeration()?.into()),
            ValueKind::Binary => Self::Word(String::from_utf8_lossy(value.node()?.source())),
            ValueKind::Typed => Self::Typed(value.type_name()?, Box::new(Self::of(value.untyped())?)),
            ValueKind::List => Self::List(value.items().map(Self::of).collect::<Option<_>>()?),
            ValueKind::Absent | ValueKind::Unset | ValueKind::Derived | ValueKind::Unreadable => return None,
        })
    }

    fn real(number: f64) -> Self {
        let whole = number as i64;
        if whole as f64 == number { Self::Integer(whole) } else { Self::Real(number.to_bits()) }
    }

    pub fn into_owned(self) -> Key<'static> {
        match self {
            Self::Instance(record) => Key::Instance(record),
            Self::Integer(number) => Key::Integer(number),
            Self::Real(bits) => Key::Real(bits),
            Self::Text(text) => Key::Text(text.into_owned().into()),
            Self::Word(word) => Key::Word(word.into_owned().into()),
            Self::Typed(name, inner) => Key::Typed(name, Box::new(inner.into_owned())),
            Self::List(members) => Key::List(members.into_iter().map(Self::into_owned).collect()),
        }
    }
}

/// Each item whose key an earlier one has, after the first that has it.
pub(super) fn pairs<K: Hash + Eq, T: Copy>(keyed: impl Iterator<Item = (K, T)>) -> impl Iterator<Item = (T, T)> {
    let mut firsts = HashMap::default();
    keyed.filter_map(move |(key, item)| match firsts.entry(key) {
        Entry::Occupied(first) => Some((*first.get(), item)),
        Entry::Vacant(free) => {
            free.insert(item);
            None
        }
    })
}

/// Each member of `list` that repeats an earlier one, after that one.
#[inline]
pub(super) fn among_members(list: Value<'_>) -> Vec<(Value<'_>, Value<'_>)> {
    if list.node().is_none_or(are_distinct_references) {
        return vec![];
    }
    pairs(list.items().filter_map(|member| Some((Key::of(member)?, member)))).collect()
}

/// The usual case, settled without a table.
fn are_distinct_references(list: Node) -> bool {
    let references = || list.members().map(Node::reference);
    if list.extent() <= FEW {
        return references().all(|reference| reference.is_some()) && are_few_and_distinct(references());
    }
    if references().is_sorted_by(|one, next| one.is_some() && one < next) {
        return true;
    }
    let Some(mut sorted) = references().collect::<Option<Vec<_>>>() else { return false };
    sorted.sort();
    sorted.is_sorted_by(|one, next| one < next)
}

/// Whether a few items have different keys, found without a table. `false` if there are more.
pub(super) fn are_few_and_distinct<K: PartialEq>(keys: impl Iterator<Item = K>) -> bool {
    let mut seen = [const { None }; FEW];
    keys.enumerate().all(|(index, key)| {
        let key = Some(key);
        let is_new = index < FEW && !seen[..index].contains(&key);
        if is_new {
            seen[index] = key;
        }
        is_new
    })
}
