//! What a user has said is no part of the ground, such as overhead lines and trees.

use foldhash::HashSet;

use super::object_type::type_of;
use super::shape::representations;
use super::structure::Relation;
use super::terrain::terrain_products;
use crate::model::{Instance, Model};
use crate::schema::{Attribute, Entity};
use crate::step::RecordIndex;

/// Each is a list of patterns, in which `*` stands for any text and case does not count.
#[derive(Debug, Clone, Default)]
pub struct NotGround {
    pub names: Vec<String>,
    /// For the ObjectType, and the name of the type object.
    pub types: Vec<String>,
    pub groups: Vec<String>,
    pub layers: Vec<String>,
}

impl NotGround {
    /// The products and the representation items that it leaves out, with all that is grouped or nested in them.
    pub fn records(&self, model: &Model) -> HashSet<RecordIndex> {
        if [&self.names, &self.types, &self.groups, &self.layers].iter().all(|patterns| patterns.is_empty()) {
            return HashSet::default();
        }
        let layers = model.instances_of(Entity::IfcPresentationLayerAssignment);
        let layers = layers.filter(|layer| says(*layer, Attribute::Name, &self.layers));
        let mut records: HashSet<RecordIndex> =
            layers.flat_map(|layer| layer.get(Attribute::AssignedItems).instances()).map(Instance::record).collect();

        let is_on_layer = |shape: Instance| {
            let mut items = shape.get(Attribute::Items).instances().peekable();
            records.contains(&shape.record())
                || items.peek().is_some() && items.all(|item| records.contains(&item.record()))
        };
        let is_meant = |product: &Instance| {
            says(*product, Attribute::Name, &self.names)
                || says(*product, Attribute::ObjectType, &self.types)
                || !self.types.is_empty()
                    && type_of(*product).is_some_and(|kind| says(kind, Attribute::Name, &self.types))
                || !records.is_empty()
                    && representations(*product).next().is_some()
                    && representations(*product).all(is_on_layer)
        };
        let products = model.instances_of(Entity::IfcAnnotation).chain(terrain_products(model)).filter(is_meant);
        let groups = model.instances_of(Entity::IfcGroup).filter(|group| says(*group, Attribute::Name, &self.groups));
        let mut open: Vec<Instance> = products.chain(groups).collect();
        while let Some(holder) = open.pop() {
            if records.insert(holder.record()) {
                open.extend(Relation::GROUPING.members_of(holder).chain(Relation::NESTING.members_of(holder)));
            }
        }
        records
    }
}

fn says(instance: Instance, attribute: Attribute, patterns: &[String]) -> bool {
    if patterns.is_empty() {
        return false;
    }
    let Some(text) = instance.get(attribute).text().map(|text| text.trim().to_lowercase()) else { return false };
    patterns.iter().any(|pattern| fits(&text, &pattern.to_lowercase()))
}

fn fits(text: &str, pattern: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return text == pattern };
    let (between, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    inner.and_then(|inner| between.split('*').try_fold(inner, |left, part| Some(left.split_once(part)?.1))).is_some()
}
