//! Decides whether an instance meets a template.

use foldhash::HashMap;

use super::member::Member;
use super::{AttributeRule, Body, Condition, Constraint, EntityRule, NodeId, Quantifier, Template, Templates};
use crate::model::{Instance, Model, Value};
use crate::step::RecordIndex;

/// How many attributes deep a template that refers to itself is followed.
const DEPTH: usize = 64;
/// A result that took more members than this is remembered. That keeps a template linear when each member of a
/// large group asks the same question about the group.
const COSTLY: usize = 24;

/// The order makes "and" the minimum and "or" the maximum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Fails,
    /// It depends on something unreadable, which an earlier layer has reported.
    Unknown,
    Holds,
}

impl Verdict {
    fn not(self) -> Self {
        match self {
            Self::Fails => Self::Holds,
            Self::Unknown => Self::Unknown,
            Self::Holds => Self::Fails,
        }
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

/// The verdict on an attribute, and the first member that settled it.
pub(super) type Outcome<'m> = (Verdict, Option<Member<'m>>);

pub struct Engine<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) templates: &'m Templates,
    pub(super) root: Option<Instance<'m>>,
    /// Counts looks at the root. A result that took one is not remembered.
    pub(super) root_looks: usize,
    pub(super) depth: usize,
    steps: usize,
    known: HashMap<(NodeId, RecordIndex), Outcome<'m>>,
    /// The first instance at which a template went too deep to be decided.
    pub too_deep: Option<Instance<'m>>,
}

impl<'m> Engine<'m> {
    pub fn new(model: &'m Model<'m>, templates: &'m Templates) -> Self {
        Self {
            model,
            templates,
            root: None,
            root_looks: 0,
            depth: 0,
            steps: 0,
            known: HashMap::default(),
            too_deep: None,
        }
    }

    /// The instances that a template applies to.
    pub fn roots(&self, template: &'m Template) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let model = self.model;
        let entities = if template.releases.contains(&model.release()) { &template.applies_to[..] } else { &[] };
        entities.iter().enumerate().flat_map(move |(index, entity)| {
            let is_new = move |instance: &Instance| !entities[..index].iter().any(|earlier| instance.is_a(*earlier));
            model.instances_of(*entity).filter(is_new)
        })
    }

    pub fn verdict(&mut self, template: &Template, root: Instance<'m>) -> Verdict {
        self.root = Some(root);
        self.template(template, root)
    }

    pub(super) fn applies(&self, template: &Template, instance: Instance) -> bool {
        template.releases.contains(&self.model.release())
            && template.applies_to.iter().any(|entity| instance.is_a(*entity))
    }

    fn template(&mut self, template: &Template, instance: Instance<'m>) -> Verdict {
        if self.applies(template, instance) { self.body(&template.body, instance) } else { Verdict::Fails }
    }

    pub(super) fn body(&mut self, body: &Body, instance: Instance<'m>) -> Verdict {
        match self.conditions(&body.guards, instance) {
            Verdict::Fails => Verdict::Holds,
            guards => self.conditions(&body.conditions, instance).max(guards.not()),
        }
    }

    pub(super) fn conditions(&mut self, conditions: &[Condition], instance: Instance<'m>) -> Verdict {
        all(conditions.iter().map(|condition| self.condition(condition, instance)))
    }

    pub(super) fn condition(&mut self, condition: &Condition, instance: Instance<'m>) -> Verdict {
        match condition {
            Condition::Attribute(rule) => self.attribute(rule, instance).0,
            Condition::Entity(entity) => instance.is_a(*entity).into(),
            Condition::Template(id) => self.template(self.templates.get(*id), instance),
            Condition::AllOf(bodies) => all(bodies.iter().map(|body| self.body(body, instance))),
            Condition::AnyOf(bodies) => any(bodies.iter().map(|body| self.body(body, instance))),
            Condition::Not(body) => self.body(body, instance).not(),
            Condition::Root(body) => {
                self.root_looks += 1;
                self.root.map_or(Verdict::Unknown, |root| self.body(body, root))
            }
        }
    }

    pub(super) fn attribute(&mut self, rule: &AttributeRule, instance: Instance<'m>) -> Outcome<'m> {
        let key = (rule.node, instance.record());
        if let Some(known) = self.known.get(&key) {
            return *known;
        }
        if self.depth >= DEPTH {
            self.too_deep = self.too_deep.or(self.root);
            return (Verdict::Unknown, None);
        }
        let (steps, root_looks) = (self.steps, self.root_looks);
        self.depth += 1;
        let mut outcome = self.members(rule, instance);
        self.depth -= 1;
        if outcome.0 == Verdict::Fails && outcome.1.is_none() && self.may_lack_members(rule, instance) {
            outcome.0 = Verdict::Unknown;
        }
        if self.steps - steps > COSTLY && self.root_looks == root_looks {
            self.known.insert(key, outcome);
        }
        outcome
    }

    fn may_lack_members(&self, rule: &AttributeRule, instance: Instance) -> bool {
        instance.definition().inverse(rule.attribute).is_some_and(|inverse| self.model.may_have_lost(inverse.source))
    }

    fn members(&mut self, rule: &AttributeRule, instance: Instance<'m>) -> Outcome<'m> {
        let value = instance.get(rule.attribute);
        if let Some(bounds) = rule.count.filter(|_| value.exists() || !rule.is_optional) {
            let count = count(rule, instance);
            self.steps += count;
            if !bounds.contains(count) {
                return (Verdict::Fails, None);
            }
            if rule.entities.is_empty() && rule.constraints.is_empty() {
                return (Verdict::Holds, None);
            }
        }
        let (settling, settled, unsettled) = match rule.quantifier {
            Quantifier::All => (Verdict::Fails, Verdict::Fails, Verdict::Holds),
            Quantifier::Some => (Verdict::Holds, Verdict::Holds, Verdict::Fails),
            Quantifier::None => (Verdict::Holds, Verdict::Fails, Verdict::Holds),
        };
        let (mut verdict, mut is_empty) = (unsettled, true);
        for member in Member::all_of(instance, rule.attribute) {
            self.steps += 1;
            is_empty = false;
            match self.member(rule, member) {
                found if found == settling => return (settled, Some(member)),
                Verdict::Unknown => verdict = Verdict::Unknown,
                _ => {}
            }
        }
        if is_empty {
            verdict = (rule.is_optional || rule.quantifier == Quantifier::None || rule.count.is_some()).into();
        }
        (verdict, None)
    }

    #[inline]
    pub(super) fn member(&mut self, rule: &AttributeRule, member: Member<'m>) -> Verdict {
        if member.value().is_some_and(Value::is_unreadable) {
            return Verdict::Unknown;
        }
        let mut listed = rule.entities.iter().filter(|entity| member.is_a(entity.target)).peekable();
        if listed.peek().is_none() && !rule.entities.is_empty() {
            return (rule.ignores_others && rule.quantifier == Quantifier::All).into();
        }
        if broken_constraint(&rule.constraints, member).is_some() {
            return Verdict::Fails;
        }
        if rule.entities.is_empty() { Verdict::Holds } else { any(listed.map(|entity| self.entity(entity, member))) }
    }

    pub(super) fn entity(&mut self, rule: &EntityRule, member: Member<'m>) -> Verdict {
        if broken_constraint(&rule.constraints, member).is_some() {
            return Verdict::Fails;
        }
        member.instance().map_or(Verdict::Holds, |instance| self.body(&rule.body, instance))
    }
}

/// The members that take part in a rule.
pub(super) fn count(rule: &AttributeRule, instance: Instance) -> usize {
    let members = Member::all_of(instance, rule.attribute);
    match rule.ignores_others {
        true => members.filter(|member| rule.entities.iter().any(|entity| member.is_a(entity.target))).count(),
        false => instance.get(rule.attribute).count().unwrap_or_else(|| members.count()),
    }
}

#[inline]
pub(super) fn broken_constraint<'c>(constraints: &'c [Constraint], member: Member) -> Option<&'c Constraint> {
    constraints.iter().find(|constraint| !member.value().is_some_and(|value| constraint.holds(value)))
}

fn all(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    let mut least = Verdict::Holds;
    for verdict in verdicts {
        least = least.min(verdict);
        if least == Verdict::Fails {
            break;
        }
    }
    least
}

fn any(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    all(verdicts.map(Verdict::not)).not()
}
