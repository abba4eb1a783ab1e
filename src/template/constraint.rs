//! Conditions on a single value.

use std::fmt;

use regex::Regex;

use crate::model::{Value, ValueKind};
use crate::words::{either, nearest};

/// Among more choices than this, a reader does not see the one that was meant.
const SURVEYABLE: usize = 4;

#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    /// A string, or an enumeration value without its dots.
    Text(String),
    Number(f64),
    Boolean(bool),
}

#[derive(Debug, Clone)]
pub enum Constraint {
    OneOf(Vec<Literal>),
    NoneOf(Vec<Literal>),
    /// One of these, ignoring case, spaces and underscores.
    Like(Vec<String>),
    Unlike(Vec<String>),
    StartsWith(Vec<String>),
    /// The pattern as written, and compiled to match a whole text.
    Matches(String, Regex),
    AtLeast(f64),
    AtMost(f64),
    Above(f64),
    Below(f64),
}

impl Constraint {
    /// It holds for a list if it does for everything inside.
    pub fn holds(&self, value: Value) -> bool {
        if value.untyped().kind() != ValueKind::List {
            return self.holds_for_one(value);
        }
        let is_single = |inner: &Value| !matches!(inner.kind(), ValueKind::List | ValueKind::Typed);
        value.walk().filter(is_single).all(|inner| self.holds_for_one(inner))
    }

    fn holds_for_one(&self, value: Value) -> bool {
        let text = || value.text().or(value.enumeration().map(Into::into));
        let is_like =
            |words: &[String]| text().is_some_and(|text| words.iter().any(|word| loosely(word).eq(loosely(&text))));
        match self {
            Self::OneOf(literals) => is_among(value, literals),
            Self::NoneOf(literals) => !is_among(value, literals),
            Self::Like(words) => is_like(words),
            Self::Unlike(words) => !is_like(words),
            Self::StartsWith(starts) => text().is_some_and(|text| starts.iter().any(|start| text.starts_with(start))),
            Self::Matches(_, pattern) => text().is_some_and(|text| pattern.is_match(&text)),
            Self::AtLeast(least) => value.number().is_some_and(|number| number >= *least),
            Self::AtMost(most) => value.number().is_some_and(|number| number <= *most),
            Self::Above(bound) => value.number().is_some_and(|number| number > *bound),
            Self::Below(bound) => value.number().is_some_and(|number| number < *bound),
        }
    }

    /// Of a long list of texts, the one that a refused value is a misspelling of.
    pub fn suggestion(&self, value: Value) -> Option<&str> {
        match self {
            Self::OneOf(literals) if literals.len() > SURVEYABLE => {
                nearest(&value.text()?, literals.iter().filter_map(Literal::text))
            }
            _ => None,
        }
    }

    /// What would hold, in words. `is_enumeration` leaves the quotes off.
    pub fn expectation(&self, is_enumeration: bool) -> String {
        let listed = |literals: &[Literal]| {
            either(literals.iter().map(|literal| match literal {
                Literal::Text(text) if is_enumeration => text.clone(),
                other => other.to_string(),
            }))
        };
        let quoted = |words: &[String]| either(words.iter().map(|word| format!("'{word}'")));
        match self {
            Self::OneOf(literals) => listed(literals),
            Self::NoneOf(literals) => format!("anything but {}", listed(literals)),
            Self::Like(words) => format!("a spelling of {}", quoted(words)),
            Self::Unlike(words) if *words == [""] => "some text".into(),
            Self::Unlike(words) => format!("anything but {}", quoted(words)),
            Self::StartsWith(starts) => format!("text that starts with {}", quoted(starts)),
            Self::Matches(written, _) => format!("text that matches {written}"),
            Self::AtLeast(least) => format!("at least {least}"),
            Self::AtMost(most) => format!("at most {most}"),
            Self::Above(bound) => format!("more than {bound}"),
            Self::Below(bound) => format!("less than {bound}"),
        }
    }
}

impl Literal {
    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Number(_) | Self::Boolean(_) => None,
        }
    }
}

fn is_among(value: Value, literals: &[Literal]) -> bool {
    let (text, enumeration) = (value.text(), value.enumeration());
    literals.iter().any(|literal| match (literal, enumeration) {
        (Literal::Text(word), Some(found)) => word.eq_ignore_ascii_case(found),
        (Literal::Text(word), None) => text.as_deref() == Some(word),
        (Literal::Number(number), _) => value.number() == Some(*number),
        (Literal::Boolean(truth), _) => value.boolean() == Some(*truth),
    })
}

impl fmt::Display for Literal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => write!(formatter, "'{text}'"),
            Self::Number(number) => number.fmt(formatter),
            Self::Boolean(truth) => truth.fmt(formatter),
        }
    }
}

fn loosely(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|letter| !letter.is_whitespace() && *letter != '_').flat_map(char::to_lowercase)
}
