//! Refuses templates that would silently do nothing, or never end.

use foldhash::{HashMap, HashSet};

use super::from_yaml::{Added, Read};
use super::{AttributeRule, Body, Condition, NodeId, Quantifier, Template, Templates, Wording};

/// How many conditions a template may put to one instance, with the templates it refers to written out.
const CONDITIONS: usize = 10_000;
/// How many bodies deep it may go on one instance.
const LEVELS: usize = 48;

impl Added {
    pub fn check_structure(&self, templates: &Templates) -> Read<()> {
        let mut sizes = Sizes { added: self, templates, known: HashMap::default(), open: vec![] };
        for (index, template) in self.own(templates) {
            sizes.template(index, template.body.node, 0)?;
        }
        let referred = self.referred(templates);
        self.own(templates).try_for_each(|(index, template)| self.check_use(template, referred.contains(&index)))
    }

    /// The pack's templates, with their positions among all.
    pub(super) fn own<'t>(&self, templates: &'t Templates) -> impl Iterator<Item = (usize, &'t Template)> {
        templates.iter().enumerate().skip(self.first)
    }

    /// The positions of the templates that another in the pack refers to.
    pub(super) fn referred(&self, templates: &Templates) -> HashSet<usize> {
        let mut referred = HashSet::default();
        for (index, template) in self.own(templates) {
            visit(&template.body, &mut |body| referred.extend(references(body).filter(|other| *other != index)));
        }
        referred
    }

    fn check_use(&self, template: &Template, is_referred: bool) -> Read<()> {
        let Template { name, body, .. } = template;
        if !is_referred && !has_effect(body) {
            let message = format!("the template `{name}` reports no rule, and no other refers to it; give it a `rule`");
            return Err(self.fault(body.node, Some("name"), message));
        }
        if body.conditions.is_empty() && !is_referred {
            let message = format!("the template `{name}` asks for nothing; give it an attribute or another condition");
            return Err(self.fault(body.node, Some("name"), message));
        }
        let no_unique = is_referred.then_some("in a template that another refers to with `is`");
        self.check_body(body, Setting { is_heard: is_referred, no_wording: None, no_unique })
    }

    fn check_body(&self, body: &Body, setting: Setting) -> Read<()> {
        let setting = self.check_wording(body.node, &body.wording, setting)?;
        if body.conditions.is_empty() && body.id.is_none() && (!body.guards.is_empty() || body.wording.rule.is_some()) {
            return Err(self.fault(body.node, None, "this asks for nothing; put what must hold beside it"));
        }
        let guard = setting.muted("under `when` or `unless`");
        body.guards.iter().flat_map(inner_bodies).try_for_each(|inner| self.check_body(inner, guard))?;
        for condition in &body.conditions {
            if !setting.is_heard && !reports_itself(condition) && !inner_bodies(condition).any(has_effect) {
                let message = "this condition stands under no `rule`, so failing it would report nothing; \
                               name a rule here or further out, or move it under `when`";
                let node = if let Condition::Attribute(rule) = condition { rule.node } else { body.node };
                return Err(self.fault(node, None, message));
            }
            let inner = match condition {
                Condition::Attribute(rule) => self.check_attribute(rule, setting)?,
                Condition::Not(_) => setting.muted("under `not`"),
                Condition::AnyOf(_) => Setting { no_unique: Some("under `any_of`"), ..setting },
                Condition::Root(_) => Setting { no_unique: Some("under `root`"), ..setting },
                _ => setting,
            };
            inner_bodies(condition).try_for_each(|body| self.check_body(body, inner))?;
        }
        Ok(())
    }

    /// Gives the setting of the bodies inside.
    fn check_attribute(&self, rule: &AttributeRule, setting: Setting) -> Read<Setting> {
        let setting = self.check_wording(rule.node, &rule.wording, setting)?;
        if let Some(place) = setting.no_unique.filter(|_| rule.unique.is_some()) {
            let message = format!("`unique` has no effect {place}; give it a template of its own");
            return Err(self.fault(rule.node, Some("unique"), message));
        }
        let asks_of_value = !rule.constraints.is_empty() || rule.count.is_some() || rule.unique.is_some();
        if !setting.is_heard && asks_of_value {
            let message = "what is asked of this attribute stands under no `rule`; name one here or further out";
            return Err(self.fault(rule.node, None, message));
        }
        if rule.ignores_others && rule.entities.is_empty() {
            return Err(self.fault(
                rule.node,
                Some("others"),
                "`others` needs the entities that are not to be ignored",
            ));
        }
        if rule.is_optional && !asks_of_value && rule.entities.is_empty() && rule.quantifier != Quantifier::None {
            return Err(self.fault(
                rule.node,
                Some("optional"),
                "an optional attribute with no condition always holds",
            ));
        }
        Ok(if rule.quantifier == Quantifier::All { setting } else { setting.muted("under `members: some` or `none`") })
    }

    fn check_wording(&self, node: NodeId, wording: &Wording, setting: Setting) -> Read<Setting> {
        let keys = [
            ("rule", wording.rule.is_some()),
            ("message", wording.message.is_some()),
            ("help", wording.help.is_some()),
        ];
        let key = keys.into_iter().find_map(|(key, is_set)| is_set.then_some(key));
        match key.zip(setting.no_wording) {
            Some((key, place)) => {
                Err(self.fault(node, Some(key), format!("a `{key}` {place} is never reported; move it further out")))
            }
            None => Ok(Setting { is_heard: setting.is_heard || wording.rule.is_some(), ..setting }),
        }
    }
}

/// What the surroundings of a rule allow.
#[derive(Clone, Copy)]
struct Setting {
    /// Whether failing here makes a difference.
    is_heard: bool,
    /// The place, in words, that keeps a wording from being used.
    no_wording: Option<&'static str>,
    no_unique: Option<&'static str>,
}

impl Setting {
    /// Inside a part of which only the verdict counts.
    fn muted(self, place: &'static str) -> Self {
        Self { is_heard: true, no_wording: self.no_wording.or(Some(place)), no_unique: Some(place) }
    }
}

/// Works out how much a template asks of one instance, and so finds circles that pass no attribute.
struct Sizes<'a> {
    added: &'a Added,
    templates: &'a Templates,
    known: HashMap<usize, Size>,
    open: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Size {
    conditions: usize,
    levels: usize,
}

impl Sizes<'_> {
    /// `from` is the body that refers to it.
    fn template(&mut self, index: usize, from: NodeId, level: usize) -> Read<Size> {
        if let Some(known) = self.known.get(&index) {
            return Ok(*known);
        }
        let name = |index: &usize| format!("`{}`", self.templates.templates[*index].name);
        if let Some(start) = self.open.iter().position(|open| *open == index) {
            let circle: Vec<String> = self.open[start..].iter().chain([&index]).map(name).collect();
            let message = format!(
                "templates refer to each other without passing an attribute, which would never end: {}",
                circle.join(" is ")
            );
            return Err(self.added.fault(from, Some("is"), message));
        }
        self.open.push(index);
        let size = self.body(&self.templates.templates[index].body, level)?;
        self.open.pop();
        self.known.insert(index, size);
        Ok(size)
    }

    fn body(&mut self, body: &Body, level: usize) -> Read<Size> {
        let too_deep = || format!("conditions and templates are nested more than {LEVELS} deep on one instance");
        if level > LEVELS {
            return Err(self.added.fault(body.node, None, too_deep()));
        }
        let on_same_instance = parts(body).filter(|condition| !matches!(condition, Condition::Attribute(_)));
        let mut inner = vec![];
        for body in on_same_instance.flat_map(inner_bodies) {
            inner.push(self.body(body, level + 1)?);
        }
        for index in references(body) {
            inner.push(self.template(index, body.node, level + 1)?);
        }
        let size = Size {
            conditions: parts(body).count() + inner.iter().map(|size| size.conditions).sum::<usize>(),
            levels: 1 + inner.iter().map(|size| size.levels).max().unwrap_or(0),
        };
        let message = match size {
            Size { levels, .. } if levels > LEVELS => too_deep(),
            Size { conditions, .. } if conditions > CONDITIONS => format!(
                "with the templates it refers to, this puts more than {CONDITIONS} conditions to one instance; \
                 refer to each template once"
            ),
            _ => return Ok(size),
        };
        Err(self.added.fault(body.node, None, message))
    }
}

fn parts(body: &Body) -> impl Iterator<Item = &Condition> {
    body.guards.iter().chain(&body.conditions)
}

/// The positions of the templates that a body itself names.
fn references(body: &Body) -> impl Iterator<Item = usize> {
    parts(body).filter_map(|condition| if let Condition::Template(id) = condition { Some(id.0) } else { None })
}

pub(super) fn inner_bodies(condition: &Condition) -> impl Iterator<Item = &Body> {
    let (bodies, entities) = match condition {
        Condition::Attribute(rule) => (&[][..], &rule.entities[..]),
        Condition::AllOf(bodies) | Condition::AnyOf(bodies) => (&bodies[..], &[][..]),
        Condition::Not(body) | Condition::Root(body) => (std::slice::from_ref(&**body), &[][..]),
        Condition::Entity(_) | Condition::Template(_) | Condition::Instances(..) => (&[][..], &[][..]),
    };
    bodies.iter().chain(entities.iter().map(|entity| &entity.body))
}

fn visit(body: &Body, see: &mut impl FnMut(&Body)) {
    see(body);
    parts(body).flat_map(inner_bodies).for_each(|inner| visit(inner, see));
}

fn reports_itself(condition: &Condition) -> bool {
    matches!(condition, Condition::Attribute(rule) if rule.wording.rule.is_some())
}

/// Whether anything in it names a rule, or a place that a check selects.
fn has_effect(body: &Body) -> bool {
    let mut has_effect = false;
    visit(body, &mut |body| {
        has_effect |= body.wording.rule.is_some() || body.id.is_some() || parts(body).any(reports_itself);
    });
    has_effect
}
