//! Finds the instances that reach a named place in a template, so that Rust checks work on what templates select.

use super::member::Member;
use super::{Body, Condition, Engine, Verdict};
use crate::model::Instance;

impl<'m> Engine<'m> {
    /// Each root of the named template, paired with each instance that passes the guards on the way to `id`.
    pub fn select(&mut self, template: &str, id: &str) -> Vec<(Instance<'m>, Instance<'m>)> {
        let mut pairs = vec![];
        let Some(template) = self.templates.named(template) else { return pairs };
        let Some(route) = route(&template.body, id) else { return pairs };
        for root in self.roots(template) {
            self.root = Some(root);
            self.follow(&route, root, &mut |found| pairs.push((root, found)));
        }
        pairs
    }

    fn follow(&mut self, route: &[Leg], instance: Instance<'m>, found: &mut impl FnMut(Instance<'m>)) {
        match route {
            [] => found(instance),
            [Leg::Guards(guards), rest @ ..] => {
                if self.conditions(guards, instance) == Verdict::Holds {
                    self.follow(rest, instance, found);
                }
            }
            [Leg::Attribute(attribute, target), rest @ ..] => {
                let members = Member::all_of(instance, *attribute).filter(|member| member.is_a(*target));
                members.filter_map(Member::instance).for_each(|member| self.follow(rest, member, found));
            }
        }
    }
}

enum Leg<'t> {
    Guards(&'t [Condition]),
    Attribute(crate::schema::Attribute, super::Target),
}

fn route<'t>(body: &'t Body, id: &str) -> Option<Vec<Leg<'t>>> {
    let onward = |condition: &'t Condition| match condition {
        Condition::Attribute(rule) => rule.entities.iter().find_map(|entity| {
            let mut legs = route(&entity.body, id)?;
            legs.insert(0, Leg::Attribute(rule.attribute, entity.target));
            Some(legs)
        }),
        Condition::AllOf(bodies) | Condition::AnyOf(bodies) => bodies.iter().find_map(|body| route(body, id)),
        _ => None,
    };
    let mut legs = if body.id.as_deref() == Some(id) { vec![] } else { body.conditions.iter().find_map(onward)? };
    legs.insert(0, Leg::Guards(&body.guards));
    Some(legs)
}
