//! The product that an instance belongs to, which is what a designer can find in their own tool.

use std::collections::VecDeque;

use super::{Instance, Model};
use crate::schema::{Attribute, Entity};
use crate::step::{Node, RecordIndex};

/// These serve the whole model, and so belong to no product.
const SHARED: [Entity; 4] =
    [Entity::IfcRepresentationContext, Entity::IfcOwnerHistory, Entity::IfcNamedUnit, Entity::IfcDerivedUnit];

impl<'m> Instance<'m> {
    /// The instance itself if it is an object, a type or a relationship; else the nearest of those that uses it.
    /// Among equally near ones the lowest GlobalId wins, so that the order of the file does not matter.
    pub fn product(self) -> Option<Instance<'m>> {
        if self.is_a(Entity::IfcObjectDefinition) || self.is_a(Entity::IfcRelationship) {
            return Some(self);
        }
        if SHARED.iter().any(|shared| self.is_a(*shared)) {
            return None;
        }
        self.model.instance(self.model.owners.get_or_init(|| owners(self.model))[self.record.get()]?)
    }
}

fn owners(model: &Model) -> Vec<Option<RecordIndex>> {
    let is_passed: Vec<bool> = (model.schema.entities().iter())
        .map(|definition| definition.name)
        .map(|entity| {
            let stands_alone = [Entity::IfcObjectDefinition, Entity::IfcRelationship];
            stands_alone.iter().chain(&SHARED).any(|kind| model.schema.is_a(entity, *kind))
        })
        .collect();
    let mut flood = Flood { owners: vec![None; model.ranks.len()], queue: VecDeque::new(), is_passed };
    for entity in [Entity::IfcProduct, Entity::IfcObjectDefinition] {
        let objects = by_global_id(model, entity);
        for object in &objects {
            flood.start(*object, *object);
        }
        for object in objects {
            for relationship in object.referrers(Entity::IfcRelDefinesByProperties, Attribute::RelatedObjects) {
                flood.start(relationship, object);
            }
        }
        flood.spread();
    }
    for root in by_global_id(model, Entity::IfcRoot) {
        flood.start(root, root);
    }
    flood.spread();
    flood.owners
}

fn by_global_id<'m>(model: &'m Model, entity: Entity) -> Vec<Instance<'m>> {
    let keyed = model.instances_of(entity).map(|root| (root.values().item(0).node.and_then(Node::raw_text), root));
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_by_key(|(global_id, _)| *global_id);
    keyed.into_iter().map(|(_, root)| root).collect()
}

/// A breadth-first search along references from many owners at once.
struct Flood<'m> {
    owners: Vec<Option<RecordIndex>>,
    queue: VecDeque<Instance<'m>>,
    /// By rank: the entities that the search does not enter.
    is_passed: Vec<bool>,
}

impl<'m> Flood<'m> {
    fn start(&mut self, instance: Instance<'m>, owner: Instance) {
        if self.owners[instance.record.get()].is_none() {
            self.owners[instance.record.get()] = Some(owner.record);
            self.queue.push_back(instance);
        }
    }

    fn spread(&mut self) {
        while let Some(instance) = self.queue.pop_front() {
            let owner = self.owners[instance.record.get()];
            for used in instance.head().walk().filter_map(|node| instance.model.instance(node.reference()?)) {
                if self.owners[used.record.get()].is_none() && !self.is_passed[used.rank()] {
                    self.owners[used.record.get()] = owner;
                    self.queue.push_back(used);
                }
            }
        }
    }
}
