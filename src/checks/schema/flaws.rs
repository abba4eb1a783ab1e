//! What has been reported as not understandable, so that one cause gives one finding.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use crate::model::{Instance, Model, Value};
use crate::schema::Attribute;
use crate::step::RecordIndex;

/// For each record, a bit for each attribute whose value is flawed.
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

    /// The value of an attribute, set or not, unless it is flawed or the entity has no such attribute.
    #[inline]
    pub fn sound<'m>(&self, instance: Instance<'m>, attribute: Attribute) -> Option<Value<'m>> {
        let position = instance.definition().position(attribute)?;
        (!instance.is_miscounted() && !self.has(instance, 1 << position)).then(|| instance.values().item(position))
    }
}

#[cfg(test)]
mod tests {
    use crate::schema::{Draft, Release};

    #[test]
    fn every_attribute_has_a_bit() {
        for entity in Release::ALL
            .map(Release::schema)
            .into_iter()
            .chain(Draft::all().map(Draft::schema))
            .flat_map(|schema| schema.entities())
        {
            assert!(entity.attributes.len() <= u32::BITS as usize, "{}", entity.name);
        }
    }
}
