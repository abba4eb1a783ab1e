//! Hashes of content that stay the same when a model is exported again with other ids and in another order.
//!
//! Fingerprints, and so stored baselines, rest on these hashes: they must not change between releases.

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed as hash;

use super::{Instance, Model, Place, Value, ValueKind};
use crate::schema::{AggregateKind, Entity, Type};
use crate::step::RecordIndex;

/// How many references deep an instance's content is followed.
const DEPTH: u8 = 3;
/// Hashes that took more values than this are remembered.
const COSTLY: usize = 16;

pub struct Identities<'m> {
    model: &'m Model<'m>,
    known: HashMap<(Place, u8), u64>,
    steps: usize,
}

impl<'m> Identities<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        Self { model, known: HashMap::default(), steps: 0 }
    }

    /// What stands at a place. The rest of a large instance does not count, so editing one point of a set leaves
    /// the places at its other points as they were.
    pub fn of_place(&mut self, place: Place) -> u64 {
        match (place, place.owner().and_then(|record| self.model.instance(record))) {
            (Place::Value { distance: 0, .. }, Some(instance)) => self.instance(instance, DEPTH),
            (Place::Value { distance, .. }, Some(owner)) => {
                let node = owner.head().descend(distance);
                let position = owner
                    .values()
                    .items()
                    .take_while(|value| value.node.is_some_and(|n| n.offset() <= node.offset()))
                    .count();
                let position = position.saturating_sub(1);
                let is_set = Place::from(owner.values().item(position)) == place && self.is_set(owner, position);
                let content = self.value(Value { owner, node: Some(node) }, is_set, depth_within(owner, DEPTH));
                // A lone number or `$` says too little to tell one small instance from another.
                let needs_more = node.reference().is_none() && owner.head().extent() <= 4 * COSTLY;
                let around =
                    if needs_more { self.instance(owner, DEPTH) } else { hash(owner.entity().name().as_bytes(), 0) };
                mix(mix(around, position as u64), content)
            }
            (Place::Value { record, .. }, None) => self.unreadable(record),
            (Place::Text { span, record }, owner) => {
                let around =
                    owner.map(|owner| self.instance(owner, 0)).or(record.map(|record| self.unreadable(record)));
                let text = self.model.file.text().get(span.range()).unwrap_or_default();
                hash(if text.starts_with(b"#") { b"#" } else { text }, around.unwrap_or(0))
            }
        }
    }

    fn unreadable(&self, record: RecordIndex) -> u64 {
        hash(self.model.file.written_keyword(record), 0)
    }

    fn is_set(&self, instance: Instance, position: usize) -> bool {
        let declared = instance
            .definition()
            .attributes
            .get(position)
            .map(|slot| &self.model.schema.declaration(slot.declaration).of);
        matches!(declared, Some(Type::Aggregate(list)) if matches!(list.kind, AggregateKind::Set | AggregateKind::Bag))
    }

    fn instance(&mut self, instance: Instance<'m>, depth: u8) -> u64 {
        let entity = hash(instance.entity().name().as_bytes(), 0);
        if let Some(global_id) = instance.of(Entity::IfcRoot).and_then(Instance::global_id) {
            return hash(global_id.as_bytes(), entity);
        }
        // Every export writes a new history.
        if instance.is_a(Entity::IfcOwnerHistory) {
            return entity;
        }
        let depth = depth_within(instance, depth);
        self.remembered(instance.into(), depth, |this| {
            let values = instance.values().items().enumerate();
            values.fold(entity, |sum, (position, value)| {
                mix(sum, this.value(value, this.is_set(instance, position), depth))
            })
        })
    }

    fn value(&mut self, value: Value<'m>, is_set: bool, depth: u8) -> u64 {
        self.steps += 1;
        match value.kind() {
            ValueKind::Instance => match (value.instance(), depth.checked_sub(1)) {
                (Some(instance), Some(depth)) => self.instance(instance, depth),
                _ => 1,
            },
            ValueKind::List => self.remembered(value.into(), depth, |this| {
                let members = value.items().map(|member| this.value(member, false, depth));
                if is_set { members.fold(2, u64::wrapping_add) } else { members.fold(3, mix) }
            }),
            ValueKind::Typed => self.value(value.untyped(), false, depth),
            // Adding zero makes -0 and 0 the same.
            ValueKind::Integer | ValueKind::Real => mix(4, (value.number().unwrap_or(0.0) + 0.0).to_bits()),
            ValueKind::Text => hash(value.text().unwrap_or_default().as_bytes(), 5),
            ValueKind::Enumeration => hash(value.enumeration().unwrap_or_default().as_bytes(), 6),
            ValueKind::Binary => hash(value.node.map_or(&[], |node| node.source()), 7),
            ValueKind::Absent | ValueKind::Unset | ValueKind::Derived | ValueKind::Unreadable => 0,
        }
    }

    fn remembered(&mut self, place: Place, depth: u8, compute: impl FnOnce(&mut Self) -> u64) -> u64 {
        if let Some(known) = self.known.get(&(place, depth)) {
            return *known;
        }
        let before = self.steps;
        let identity = compute(self);
        if self.steps - before > COSTLY {
            self.known.insert((place, depth), identity);
        }
        identity
    }
}

/// A representation is known by its product and its identifier, so editing its geometry does not make it another.
fn depth_within(instance: Instance, depth: u8) -> u8 {
    if instance.is_a(Entity::IfcRepresentation) { 0 } else { depth }
}

/// Combines two hashes, in order.
pub fn mix(first: u64, second: u64) -> u64 {
    hash(&second.to_le_bytes(), first)
}
