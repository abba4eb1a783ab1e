//! Reads templates from a rule pack. Keys that start with a capital are IFC names; the others are keywords.

use std::sync::Arc;

use regex::Regex;

use super::*;
use crate::words;
use crate::yaml::{Mapping, Step, Value};

const BODY_KEYS: &[&str] = &["when", "unless", "is", "not", "any_of", "all_of", "root", "id", "related"];
const ATTRIBUTE_KEYS: &[&str] = &["optional", "count", "members", "others", "id"];
const CONSTRAINT_KEYS: &[&str] = &["equals", "one_of", "none_of", "like", "unlike", "matches", "at_least", "at_most"];
const WORDING_KEYS: &[&str] = &["rule", "message", "help"];
const TEMPLATE_KEYS: &[&str] = &["name", "description", "applies_to", "releases"];

#[derive(Debug)]
pub struct Error {
    pub message: String,
    /// From the top of the pack to the faulty node.
    pub path: Vec<Step>,
}

type Read<T> = Result<T, Error>;

/// Adds the templates of one pack. They may refer to each other and to earlier ones, and report under `rules`.
pub fn add(templates: &mut Templates, nodes: &[Value], rules: &[&str]) -> Read<()> {
    let own_names = nodes.iter().map(|node| node["name"].as_str().unwrap_or_default().to_owned());
    let names = templates.iter().map(|template| template.name.clone()).chain(own_names).collect();
    let mut reader =
        Reader { templates, names, rules, used_rules: vec![], path: vec![Step::Value("templates".into())] };
    for (index, node) in nodes.iter().enumerate() {
        let template = reader.at(Step::Index(index), |reader| reader.template(node))?;
        reader.templates.templates.push(template);
    }
    Ok(())
}

struct Reader<'a> {
    templates: &'a mut Templates,
    names: Vec<String>,
    rules: &'a [&'a str],
    used_rules: Vec<Arc<str>>,
    path: Vec<Step>,
}

impl Reader<'_> {
    fn template(&mut self, node: &Value) -> Read<Template> {
        let name = self.field(node, "name", Self::text)?.ok_or_else(|| self.error("a template needs a `name`"))?;
        if self.templates.named(&name).is_some() {
            return Err(self.error(format!("there is already a template `{name}`")));
        }
        let applies_to = self.field(node, "applies_to", |this, node| this.list(node, Self::entity))?;
        let releases = self.field(node, "releases", |this, node| this.list(node, Self::release))?;
        Ok(Template {
            name,
            applies_to: applies_to
                .ok_or_else(|| self.error("a template needs `applies_to`, the entity it starts at"))?,
            releases: releases.unwrap_or(Release::ALL.into()),
            body: self.body_with(node, TEMPLATE_KEYS)?,
            rules: std::mem::take(&mut self.used_rules),
        })
    }

    fn body(&mut self, node: &Value) -> Read<Body> {
        self.body_with(node, &[])
    }

    /// `other_keys` are read by the caller.
    fn body_with(&mut self, node: &Value, other_keys: &[&str]) -> Read<Body> {
        let (mut guards, mut conditions) = (vec![], vec![]);
        for (key, value) in self.entries(node, &[BODY_KEYS, WORDING_KEYS, other_keys])? {
            if is_name(key) {
                let attribute = self.at(Step::Key(key.into()), |this| this.attribute_name(key))?;
                let rule = self.at(Step::Value(key.into()), |this| this.attribute(attribute, value))?;
                conditions.push(Condition::Attribute(rule));
                continue;
            }
            self.at(Step::Value(key.into()), |this| {
                match key {
                    "when" => guards.push(Condition::AllOf(vec![this.body(value)?])),
                    "unless" => guards.push(Condition::Not(this.body(value)?.into())),
                    "is" => conditions.extend(this.list(value, Self::reference)?),
                    "not" => conditions.push(Condition::Not(this.body(value)?.into())),
                    "root" => conditions.push(Condition::Root(this.body(value)?.into())),
                    "any_of" => conditions.push(Condition::AnyOf(this.list(value, Self::body)?)),
                    "all_of" => conditions.push(Condition::AllOf(this.list(value, Self::body)?)),
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(Body {
            node: self.templates.new_node(),
            id: self.field(node, "id", Self::text)?,
            guards,
            conditions,
            wording: self.wording(node)?,
            related: self.field(node, "related", Self::text)?,
        })
    }

    fn attribute(&mut self, attribute: Attribute, node: &Value) -> Read<AttributeRule> {
        let (mut entities, mut constraints) = (vec![], vec![]);
        if node.is_mapping() || node.is_null() {
            for (key, value) in self.entries(node, &[ATTRIBUTE_KEYS, CONSTRAINT_KEYS, WORDING_KEYS])? {
                if is_name(key) {
                    let target = self.at(Step::Key(key.into()), |this| this.target(key))?;
                    entities.push(self.at(Step::Value(key.into()), |this| this.entity_rule(target, value))?);
                }
            }
            constraints = self.constraints(node)?;
        } else {
            constraints.push(Constraint::OneOf(self.list(node, Self::literal)?));
        }
        let quantifiers = [("all", Quantifier::All), ("some", Quantifier::Some), ("none", Quantifier::None)];
        let others = [("refuse", false), ("ignore", true)];
        Ok(AttributeRule {
            node: self.templates.new_node(),
            attribute,
            id: self.field(node, "id", Self::text)?,
            is_optional: self.field(node, "optional", Self::truth)?.unwrap_or(false),
            count: self.field(node, "count", Self::bounds)?,
            quantifier: self
                .field(node, "members", |this, node| this.choice(node, &quantifiers))?
                .unwrap_or(Quantifier::All),
            ignores_others: self.field(node, "others", |this, node| this.choice(node, &others))?.unwrap_or(false),
            wording: self.wording(node)?,
            constraints,
            entities,
        })
    }

    fn entity_rule(&mut self, target: Target, node: &Value) -> Read<EntityRule> {
        let other_keys = if matches!(target, Target::Type(_)) { CONSTRAINT_KEYS } else { &[] };
        Ok(EntityRule { target, body: self.body_with(node, other_keys)?, constraints: self.constraints(node)? })
    }

    fn constraints(&mut self, node: &Value) -> Read<Vec<Constraint>> {
        let read = |key| {
            self.field(node, key, |this, node| {
                Ok(match key {
                    "equals" | "one_of" => Constraint::OneOf(this.list(node, Self::literal)?),
                    "none_of" => Constraint::NoneOf(this.list(node, Self::literal)?),
                    "like" => Constraint::Like(this.list(node, Self::text)?),
                    "unlike" => Constraint::Unlike(this.list(node, Self::text)?),
                    "at_least" => Constraint::AtLeast(this.number(node)?),
                    "at_most" => Constraint::AtMost(this.number(node)?),
                    _ => this.pattern(node)?,
                })
            })
        };
        CONSTRAINT_KEYS.iter().copied().map(read).filter_map(Result::transpose).collect()
    }

    fn wording(&mut self, node: &Value) -> Read<Wording> {
        Ok(Wording {
            rule: self.field(node, "rule", Self::rule)?,
            message: self.field(node, "message", Self::text)?,
            help: self.field(node, "help", Self::text)?,
        })
    }

    fn rule(&mut self, node: &Value) -> Read<Arc<str>> {
        let name = self.text(node)?;
        if !self.rules.contains(&&*name) {
            return Err(self.unknown("rule", &name, self.rules.iter().copied()));
        }
        let name: Arc<str> = name.into();
        self.used_rules.push(Arc::clone(&name));
        Ok(name)
    }

    fn reference(&mut self, node: &Value) -> Read<Condition> {
        let name = self.text(node)?;
        let template =
            self.names.iter().position(|known| *known == name).map(|index| Condition::Template(TemplateId(index)));
        let known = self.names.iter().map(String::as_str).chain(Entity::ALL.iter().map(|entity| entity.name()));
        template
            .or(Entity::from_name(&name).map(Condition::Entity))
            .ok_or_else(|| self.unknown("template or entity", &name, known))
    }

    fn entity(&mut self, node: &Value) -> Read<Entity> {
        let name = self.text(node)?;
        Entity::from_name(&name)
            .ok_or_else(|| self.unknown("entity", &name, Entity::ALL.iter().map(|entity| entity.name())))
    }

    fn target(&self, name: &str) -> Read<Target> {
        let known =
            Entity::ALL.iter().map(|entity| entity.name()).chain(TypeName::ALL.iter().map(|named| named.name()));
        let target =
            Entity::from_name(name).map(Target::Entity).or_else(|| TypeName::from_name(name).map(Target::Type));
        target.ok_or_else(|| self.unknown("entity or type", name, known))
    }

    fn attribute_name(&self, name: &str) -> Read<Attribute> {
        Attribute::from_name(name)
            .ok_or_else(|| self.unknown("attribute", name, Attribute::ALL.iter().map(|known| known.name())))
    }

    fn release(&mut self, node: &Value) -> Read<Release> {
        let name = self.text(node)?;
        Release::nearest(&name).ok_or_else(|| self.unknown("release", &name, Release::ALL.map(Release::name)))
    }

    fn bounds(&mut self, node: &Value) -> Read<Bounds> {
        if !node.is_mapping() {
            return self.whole_number(node).map(|count| Bounds { least: count, most: Some(count) });
        }
        self.entries(node, &[&["at_least", "at_most"]])?;
        let least = self.field(node, "at_least", Self::whole_number)?.unwrap_or(0);
        Ok(Bounds { least, most: self.field(node, "at_most", Self::whole_number)? })
    }

    fn pattern(&mut self, node: &Value) -> Read<Constraint> {
        let written = self.text(node)?;
        let compiled = Regex::new(&format!("^(?:{written})$"));
        Ok(Constraint::Matches(
            written,
            compiled.map_err(|error| self.error(format!("this is no regular expression: {error}")))?,
        ))
    }

    fn literal(&mut self, node: &Value) -> Read<Literal> {
        let literal = node.as_bool().map(Literal::Boolean).or(node.as_f64().map(Literal::Number));
        literal.map_or_else(|| self.text(node).map(Literal::Text), Ok)
    }

    fn choice<T: Copy>(&mut self, node: &Value, choices: &[(&str, T)]) -> Read<T> {
        let found = choices.iter().find(|(name, _)| node.as_str() == Some(name)).map(|(_, choice)| *choice);
        found.ok_or_else(|| {
            self.error(format!("expected {}", words::either(choices.iter().map(|(name, _)| format!("`{name}`")))))
        })
    }

    fn text(&mut self, node: &Value) -> Read<String> {
        node.as_str().map(str::to_owned).ok_or_else(|| self.error("expected text"))
    }

    fn number(&mut self, node: &Value) -> Read<f64> {
        node.as_f64().ok_or_else(|| self.error("expected a number"))
    }

    fn whole_number(&mut self, node: &Value) -> Read<usize> {
        node.as_u64().and_then(|number| number.try_into().ok()).ok_or_else(|| self.error("expected a whole number"))
    }

    fn truth(&mut self, node: &Value) -> Read<bool> {
        node.as_bool().ok_or_else(|| self.error("expected `true` or `false`"))
    }

    /// One thing, or a list of them.
    fn list<T>(&mut self, node: &Value, read: impl Fn(&mut Self, &Value) -> Read<T>) -> Read<Vec<T>> {
        let Some(members) = node.as_sequence() else { return Ok(vec![read(self, node)?]) };
        if members.is_empty() {
            return Err(self.error("this list is empty"));
        }
        members
            .iter()
            .enumerate()
            .map(|(index, member)| self.at(Step::Index(index), |this| read(this, member)))
            .collect()
    }

    fn field<T>(
        &mut self,
        node: &Value,
        key: &str,
        read: impl FnOnce(&mut Self, &Value) -> Read<T>,
    ) -> Read<Option<T>> {
        node.get(key).map(|value| self.at(Step::Value(key.into()), |this| read(this, value))).transpose()
    }

    /// The entries of a mapping, whose keywords must be among those given. Nothing at all is an empty mapping.
    fn entries<'v>(&mut self, node: &'v Value, keywords: &[&[&str]]) -> Read<Vec<(&'v str, &'v Value)>> {
        if !node.is_mapping() && !node.is_null() {
            return Err(self.error("expected keys with values"));
        }
        let keywords = || keywords.iter().copied().flatten().copied();
        let entry = |(key, value): (&'v Value, &'v Value)| match key.as_str() {
            Some(key) if is_name(key) || keywords().any(|keyword| keyword == key) => Ok((key, value)),
            Some(key) => self.at(Step::Key(key.into()), |this| Err(this.unknown("key", key, keywords()))),
            None => Err(self.error("every key must be text")),
        };
        node.as_mapping().into_iter().flat_map(Mapping::iter).map(entry).collect()
    }

    fn at<T>(&mut self, step: Step, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.path.push(step);
        let result = read(self);
        self.path.pop();
        result
    }

    fn unknown<'k>(&self, kind: &str, name: &str, known: impl IntoIterator<Item = &'k str>) -> Error {
        let suggestion = words::nearest(name, known).map(|near| format!("; did you mean `{near}`?"));
        self.error(format!("there is no {kind} `{name}`{}", suggestion.unwrap_or_default()))
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error { message: message.into(), path: self.path.clone() }
    }
}

fn is_name(key: &str) -> bool {
    key.starts_with(|first: char| first.is_ascii_uppercase())
}
