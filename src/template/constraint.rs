//! Conditions on a single value.

use std::fmt;

use regex::Regex;

use crate::model::Value;
use crate::words::either;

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
    /// The pattern as written, and compiled to match a whole text.
    Matches(String, Regex),
    AtLeast(f64),
    AtMost(f64),
}

impl Constraint {
    pub fn holds(&self, value: Value) -> bool {
        let text = || value.text().or(value.enumeration().map(Into::into));
        let is_like =
            |words: &[String]| text().is_some_and(|text| words.iter().any(|word| loosely(word).eq(loosely(&text))));
        match self {
            Self::OneOf(literals) => literals.iter().any(|literal| literal.equals(value)),
            Self::NoneOf(literals) => !literals.iter().any(|literal| literal.equals(value)),
            Self::Like(words) => is_like(words),
            Self::Unlike(words) => !is_like(words),
            Self::Matches(_, pattern) => text().is_some_and(|text| pattern.is_match(&text)),
            Self::AtLeast(least) => value.number().is_some_and(|number| number >= *least),
            Self::AtMost(most) => value.number().is_some_and(|number| number <= *most),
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
            Self::Matches(written, _) => format!("text that matches {written}"),
            Self::AtLeast(least) => format!("at least {least}"),
            Self::AtMost(most) => format!("at most {most}"),
        }
    }
}

impl Literal {
    fn equals(&self, value: Value) -> bool {
        match (self, value.enumeration()) {
            (Self::Text(word), Some(found)) => word.eq_ignore_ascii_case(found),
            (Self::Text(text), None) => value.text().is_some_and(|found| found == *text),
            (Self::Number(number), _) => value.number() == Some(*number),
            (Self::Boolean(truth), _) => value.boolean() == Some(*truth),
        }
    }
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
