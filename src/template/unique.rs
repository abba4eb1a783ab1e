//! Finds values that stand twice where a template asks for `unique` ones.

use foldhash::HashSet;

use super::member::Member;
use super::mismatch::Mismatch;
use super::select::{Route, routes};
use super::{AttributeRule, Body, Condition, Engine, Template, Uniqueness};
use crate::model::{Instance, Key};

/// Clearing a hash set takes as long as it is large, so one that has grown beyond this is made anew.
const KEPT_CAPACITY: usize = 64;

/// An instance whose attribute takes part, and the root from which it was reached.
#[derive(Clone, Copy)]
struct Holder<'m> {
    instance: Instance<'m>,
    root: Instance<'m>,
}

/// Compares the values of one attribute rule. Its buffers serve one root after another.
struct Comparison<'m, 'r> {
    route: &'r Route<'m>,
    rule: &'m AttributeRule,
    holders: Vec<Holder<'m>>,
    values: Vec<(Key<'m>, Holder<'m>, Member<'m>)>,
}

impl<'m> Engine<'m> {
    /// Gives a mismatch for each later use of a value, with the first as a related place.
    pub(super) fn report_repeats(&mut self, template: &'m Template, report: &mut impl FnMut(Mismatch<'m>)) {
        for route in routes(&template.body, |body| unique_rules(body).next().is_some()) {
            for rule in unique_rules(route.end) {
                self.compare(template, Comparison { route: &route, rule, holders: vec![], values: vec![] }, report);
            }
        }
    }

    fn compare(
        &mut self,
        template: &'m Template,
        mut comparison: Comparison<'m, '_>,
        report: &mut impl FnMut(Mismatch<'m>),
    ) {
        let is_per_root = comparison.rule.unique == Some(Uniqueness::PerRoot);
        let (last_step, first_look) = (self.last_step(), self.root_looks);
        let mut entered = HashSet::default();
        for root in self.roots(template) {
            self.root = Some(root);
            if self.steps > last_step {
                self.give_up();
                break;
            }
            let mut enters = |leg, instance: Instance| entered.insert((leg, instance.record()));
            let mut found = |instance| comparison.holders.push(Holder { instance, root });
            self.follow(&comparison.route.legs, root, &mut enters, &mut found);
            // What one root has reached may look different from the next, once a guard asks about the root.
            if is_per_root || self.root_looks != first_look {
                entered.clear();
                entered.shrink_to(KEPT_CAPACITY);
            }
            if is_per_root {
                self.steps += comparison.finish(report);
            }
        }
        comparison.finish(report);
    }
}

impl<'m> Comparison<'m, '_> {
    /// Reports the repeats among the holders so far and forgets them. Gives the number of values compared.
    fn finish(&mut self, report: &mut impl FnMut(Mismatch<'m>)) -> usize {
        let attribute = self.rule.attribute;
        self.holders.sort_by_key(|holder| holder.instance.record());
        self.holders.dedup_by_key(|holder| holder.instance.record());
        self.values.clear();
        for holder in self.holders.drain(..) {
            let members = Member::all_of(holder.instance, attribute);
            self.values.extend(members.filter_map(|member| Some((member.key()?, holder, member))));
        }
        self.values.sort_by(|a, b| a.0.cmp(&b.0));
        for same in self.values.chunk_by(|a, b| a.0 == b.0) {
            let [(_, first_holder, first), later @ ..] = same else { continue };
            for (_, Holder { instance, root }, member) in later {
                let statement =
                    (member.verb(*instance, attribute), member.describe(), "a value that is used only once".into());
                let words = self.route.words.under(&self.rule.wording);
                report(Mismatch {
                    attribute: Some(attribute),
                    related: vec![(first.place(first_holder.instance), "first used here".into())],
                    ..Mismatch::new(*root, *instance, member.place(*instance), statement, words)
                });
            }
        }
        self.values.len()
    }
}

fn unique_rules(body: &Body) -> impl Iterator<Item = &AttributeRule> {
    body.conditions.iter().filter_map(|condition| match condition {
        Condition::Attribute(rule) if rule.unique.is_some() => Some(rule),
        _ => None,
    })
}
