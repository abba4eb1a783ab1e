//! Property sets and quantity sets, with those that an occurrence inherits from its type.

use foldhash::HashSet;

use super::object_type::type_of;
use super::typed_value::TypedValue;
use crate::model::{Instance, Value};
use crate::schema::{Attribute, Entity};

/// A property or a quantity, in the set that holds it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Property<'m> {
    pub set: Instance<'m>,
    pub instance: Instance<'m>,
}

/// The sets that an object, a type, a material or a profile has itself.
pub fn own_sets<'m>(owner: Instance<'m>) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    let relationships = owner.referrers(Entity::IfcRelDefinesByProperties, Attribute::RelatedObjects);
    // From IFC4 on, one relationship may hold a set of sets.
    let related = relationships.flat_map(|relationship| relationship.get(Attribute::RelatingPropertyDefinition).walk());
    (owner.get(Attribute::HasPropertySets).instances())
        .chain(related.filter_map(Value::instance))
        .chain(owner.referrers(Entity::IfcMaterialProperties, Attribute::Material))
        .chain(owner.referrers(Entity::IfcProfileProperties, Attribute::ProfileDefinition))
}

/// An object's own sets, and then those of its type.
pub fn sets<'m>(object: Instance<'m>) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    own_sets(object).chain(type_of(object).into_iter().flat_map(own_sets))
}

/// The properties or quantities of a set. A predefined set has attributes in their place, and so none.
pub fn members<'m>(set: Instance<'m>) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    member_list(set).into_iter().flat_map(Value::instances)
}

/// The attribute that lists them.
pub fn member_list(set: Instance) -> Option<Value> {
    let lists = [Attribute::HasProperties, Attribute::Quantities, Attribute::Properties, Attribute::ExtendedProperties];
    lists.into_iter().map(|list| set.get(list)).find(|list| list.node().is_some())
}

/// All that hold for an object. Its own take the place of the type's that have the same name, in a set of the same name.
pub fn properties(object: Instance) -> Vec<Property> {
    let of_set = |set| members(set).map(move |instance| Property { set, instance });
    let mut properties: Vec<Property> = own_sets(object).flat_map(of_set).collect();
    if let Some(kind) = type_of(object) {
        let own: HashSet<_> = properties.iter().map(|own| (own.set.name(), own.instance.name())).collect();
        let inherited = own_sets(kind).flat_map(of_set);
        properties.extend(inherited.filter(|other| !own.contains(&(other.set.name(), other.instance.name()))));
    }
    properties
}

/// The property of this name that holds for an object, in a set of that name.
pub fn property<'m>(object: Instance<'m>, set_name: &str, name: &str) -> Option<Property<'m>> {
    sets(object).filter(|set| set.name().as_deref() == Some(set_name)).find_map(|set| {
        members(set).find(|member| member.name().as_deref() == Some(name)).map(|instance| Property { set, instance })
    })
}

impl<'m> Property<'m> {
    /// The values that are set, whatever the kind: single, enumerated, list, bounded, table or quantity.
    pub fn values(self) -> impl Iterator<Item = Value<'m>> + use<'m> {
        typed_values(self.instance).map(|typed| typed.value).filter(|value| value.node().is_some() && value.exists())
    }
}

/// The values of a property or a quantity, set or not. A reference and a complex property have none.
pub fn typed_values<'m>(property: Instance<'m>) -> impl Iterator<Item = TypedValue<'m>> + use<'m> {
    use {Attribute::*, Entity::*};
    let (single, lists): (&[Attribute], &[Attribute]) = match property.entity() {
        IfcPropertySingleValue => (&[NominalValue], &[]),
        IfcPropertyBoundedValue => (&[LowerBoundValue, UpperBoundValue, SetPointValue], &[]),
        IfcPropertyEnumeratedValue => (&[], &[EnumerationValues]),
        IfcPropertyListValue => (&[], &[ListValues]),
        IfcPropertyTableValue => (&[], &[DefiningValues, DefinedValues]),
        IfcQuantityLength => (&[LengthValue], &[]),
        IfcQuantityArea => (&[AreaValue], &[]),
        IfcQuantityVolume => (&[VolumeValue], &[]),
        IfcQuantityCount => (&[CountValue], &[]),
        IfcQuantityWeight => (&[WeightValue], &[]),
        IfcQuantityTime => (&[TimeValue], &[]),
        IfcQuantityNumber => (&[NumberValue], &[]),
        _ => (&[], &[]),
    };
    let unit_of = move |attribute| match attribute {
        EnumerationValues => property.get(EnumerationReference).get(Unit).instance(),
        DefiningValues => property.get(DefiningUnit).instance(),
        DefinedValues => property.get(DefinedUnit).instance(),
        _ => property.get(Unit).instance(),
    };
    let single =
        single.iter().map(move |name| TypedValue { unit: unit_of(*name), ..TypedValue::of_attribute(property, *name) });
    single.chain(lists.iter().flat_map(move |name| {
        let unit = unit_of(*name);
        property.get(*name).items().map(move |value| TypedValue { value, data_type: value.type_name(), unit })
    }))
}
