//! What has been reported as not understandable, so that one cause gives one finding.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use crate::model::{Instance, Model, Value};
use crate::schema::{Attribute, Entity};
use crate::step::{Node, RecordIndex};

/// The instance has the wrong number of values, so none of them is known to be in its place.
const MISCOUNTED: u32 = 1 << 31;
/// A record that cannot be understood refers to the instance, in who knows what role.
const OBSCURELY_USED: u32 = 1 << 30;

/// For each record, the two marks above and a bit for each attribute whose value is flawed.
pub(super) struct Flaws(Vec<AtomicU32>);

impl Flaws {
    pub fn new(model: &Model) -> Self {
        Self(model.file().records().map(|_| AtomicU32::new(0)).collect())
    }

    fn mark(&self, record: RecordIndex, bits: u32) {
        self.0[record.get()].fetch_or(bits, Relaxed);
    }

    #[inline]
    fn has(&self, instance: Instance, bits: u32) -> bool {
        self.0[instance.record().get()].load(Relaxed) & bits != 0
    }

    pub fn mark_attribute(&self, instance: Instance, position: usize) {
        self.mark(instance.record(), 1 << position);
    }

    pub fn mark_miscounted(&self, instance: Instance) {
        self.mark(instance.record(), MISCOUNTED);
        self.mark_obscure(instance.model(), instance.record());
    }

    /// Notes that the roles of a record's references are not known.
    pub fn mark_obscure(&self, model: &Model, record: RecordIndex) {
        for target in model.file().head(record).walk().filter_map(Node::reference) {
            self.mark(target, OBSCURELY_USED);
        }
    }

    #[inline]
    pub fn is_miscounted(&self, instance: Instance) -> bool {
        self.has(instance, MISCOUNTED)
    }

    /// The value of an attribute, set or not, unless it is flawed or the entity has no such attribute.
    #[inline]
    pub fn sound<'m>(&self, instance: Instance<'m>, attribute: Attribute) -> Option<Value<'m>> {
        let position = instance.definition().position(attribute)?;
        (!self.has(instance, MISCOUNTED | 1 << position)).then(|| instance.values().item(position))
    }

    /// Whether a statement that could not be understood may be an instance of `source` that refers to `instance`.
    pub fn may_hide_referrer(&self, instance: Instance, source: Entity) -> bool {
        self.has(instance, OBSCURELY_USED) || instance.model().may_have_lost(source)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schema::Release;

    #[test]
    fn every_attribute_has_a_bit() {
        for entity in Release::ALL.iter().flat_map(|release| release.schema().entities()) {
            assert!(entity.attributes.len() <= OBSCURELY_USED.trailing_zeros() as usize, "{}", entity.name);
        }
    }
}
