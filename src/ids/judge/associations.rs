//! The material facet and the classification facet. One of an element's materials or classifications is enough.

use foldhash::HashMap;

use super::{Defect, Evidence, Observer, Sight};
use crate::ids::restriction::Restriction;
use crate::ids::specification::ClassificationTest;
use crate::model::Instance;
use crate::schema::Entity;
use crate::semantic::classifications::{Classification, classifications, own_classifications};
use crate::semantic::materials::{material_names, own_materials, without_usage};
use crate::semantic::object_type::type_of;
use crate::semantic::typed_value::TypedValue;

/// What was seen on the things that elements share.
type Seen<'m> = HashMap<Instance<'m>, Sight<'m>>;

/// Adds the doubt that a broken relationship of the element or its type leaves.
fn with_doubt<'m>(sight: Sight<'m>, element: Instance<'m>, relationship: Entity) -> Sight<'m> {
    if sight.matching.is_some() {
        return sight.or_any();
    }
    let is_uncertain = sight.is_uncertain
        || element.may_lack_referrer(relationship)
        || element.may_lack_referrer(Entity::IfcRelDefinesByType)
        || type_of(element).is_some_and(|kind| kind.may_lack_referrer(relationship));
    Sight { is_uncertain, ..sight }.or_any()
}

pub struct MaterialObserver<'m> {
    wanted: Option<&'m Restriction>,
    definitions: Seen<'m>,
    types: Seen<'m>,
}

impl<'m> MaterialObserver<'m> {
    pub fn new(wanted: Option<&'m Restriction>) -> Self {
        Self { wanted, definitions: Seen::default(), types: Seen::default() }
    }

    fn own(&mut self, owner: Instance<'m>) -> Sight<'m> {
        let mut sight = Sight::default();
        for definition in own_materials(owner).map(without_usage) {
            sight.add(self.definitions.entry(definition).or_insert_with(|| of_material(definition, self.wanted)));
        }
        sight
    }
}

fn of_material<'m>(definition: Instance<'m>, wanted: Option<&Restriction>) -> Sight<'m> {
    let (whole, mut sight) = (Evidence::of(definition), Sight::default());
    let Some(wanted) = wanted else { return Sight { matching: Some(whole), ..sight } };
    for value in material_names(definition) {
        let evidence = Evidence { value: Some(TypedValue { value, data_type: None, unit: None }), ..whole };
        sight.is_uncertain |= value.is_unreadable();
        match value.text().filter(|name| !name.is_empty()) {
            Some(name) if wanted.holds_for_text(&name) => {
                return Sight { matching: Some(evidence), ..Sight::default() };
            }
            Some(_) => sight.failing = sight.failing.or(Some((evidence, Defect::Value))),
            None => {}
        }
    }
    Sight { failing: sight.failing.or(Some((whole, Defect::Empty))), ..sight }
}

impl<'m> Observer<'m> for MaterialObserver<'m> {
    fn observe(&mut self, element: Instance<'m>) -> Sight<'m> {
        let sight = match type_of(element).filter(|_| own_materials(element).next().is_none()) {
            Some(kind) => self.types.get(&kind).copied().unwrap_or_else(|| {
                let sight = self.own(kind);
                self.types.insert(kind, sight);
                sight
            }),
            None => self.own(element),
        };
        with_doubt(sight, element, Entity::IfcRelAssociatesMaterial)
    }
}

pub struct ClassificationObserver<'m> {
    test: &'m ClassificationTest,
    references: Seen<'m>,
    types: Seen<'m>,
}

impl<'m> ClassificationObserver<'m> {
    pub fn new(test: &'m ClassificationTest) -> Self {
        Self { test, references: Seen::default(), types: Seen::default() }
    }

    fn all(&mut self, owner: Instance<'m>) -> Sight<'m> {
        let mut all = classifications(owner);
        // A wrong code in the right system is the more useful thing to point at.
        all.sort_by_key(|classification| !is_in_system(*classification, self.test));
        let mut sight = Sight::default();
        for classification in all {
            sight.add(
                self.references.entry(classification.0).or_insert_with(|| of_classification(classification, self.test)),
            );
        }
        sight
    }
}

fn is_in_system(classification: Classification, test: &ClassificationTest) -> bool {
    test.system
        .as_ref()
        .is_none_or(|wanted| classification.system_name().is_some_and(|name| wanted.holds_for_text(&name)))
}

fn of_classification<'m>(classification: Classification<'m>, test: &ClassificationTest) -> Sight<'m> {
    let has_code =
        |wanted: &Restriction| classification.codes().any(|code| !code.is_empty() && wanted.holds_for_text(&code));
    let evidence = Evidence::of(classification.0);
    if is_in_system(classification, test) && test.value.as_ref().is_none_or(has_code) {
        return Sight { matching: Some(evidence), ..Sight::default() };
    }
    Sight {
        failing: Some((evidence, Defect::Value)),
        is_uncertain: classification.0.is_miscounted(),
        ..Sight::default()
    }
}

impl<'m> Observer<'m> for ClassificationObserver<'m> {
    fn observe(&mut self, element: Instance<'m>) -> Sight<'m> {
        let sight = match type_of(element).filter(|_| own_classifications(element).next().is_none()) {
            Some(kind) => self.types.get(&kind).copied().unwrap_or_else(|| {
                let sight = self.all(kind);
                self.types.insert(kind, sight);
                sight
            }),
            None => self.all(element),
        };
        with_doubt(sight, element, Entity::IfcRelAssociatesClassification)
    }
}
