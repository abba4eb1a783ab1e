//! Who refers to an instance. Each attribute gets its index once, when it is first asked for.

use super::{Instance, Model};
use crate::schema::{Attribute, DeclarationId, Entity};
use crate::step::RecordIndex;

/// Pairs of the record referred to and the record that refers, sorted.
pub(super) struct Index(Vec<(RecordIndex, RecordIndex)>);

impl Index {
    fn build(model: &Model, declaration: DeclarationId, position: usize) -> Self {
        let mut pairs = vec![];
        for source in model.instances_of(model.schema.declaration(declaration).entity) {
            let targets = source.values().item(position).walk().filter_map(|value| value.node?.reference());
            pairs.extend(targets.map(|target| (target, source.record)));
        }
        pairs.sort();
        pairs.dedup();
        Self(pairs)
    }

    fn of(&self, target: RecordIndex) -> &[(RecordIndex, RecordIndex)] {
        let rest = &self.0[self.0.partition_point(|pair| pair.0 < target)..];
        let few = rest.iter().take(8).take_while(|pair| pair.0 == target).count();
        &rest[..if few < 8 { few } else { rest.partition_point(|pair| pair.0 == target) }]
    }
}

impl<'m> Instance<'m> {
    /// The instances of `source` that refer to this one in `attribute`, each once and in file order.
    pub fn referrers(
        self,
        source: Entity,
        attribute: Attribute,
    ) -> impl Iterator<Item = Instance<'m>> + Clone + use<'m> {
        let model = self.model;
        let slot = model.schema.entity(source).and_then(|definition| {
            let position = definition.position(attribute)?;
            Some((definition.attributes[position].declaration, position))
        });
        let pairs = slot.map_or(&[][..], |(declaration, position)| {
            model.referrers[declaration.index()]
                .get_or_init(|| Index::build(model, declaration, position))
                .of(self.record)
        });
        pairs.iter().filter_map(move |pair| model.instance(pair.1)?.of(source))
    }
}
