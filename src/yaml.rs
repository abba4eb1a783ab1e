//! The one module that names the YAML parser, so that replacing it touches nothing else.

use std::fmt;

use serde::de::{self, DeserializeOwned, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

pub use serde_yaml::{Mapping, Value};

/// A fault in a YAML text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    pub message: String,
    /// The byte at which the fault stands, where known.
    pub offset: Option<usize>,
}

impl From<serde_yaml::Error> for Error {
    fn from(error: serde_yaml::Error) -> Self {
        let mut message = error.to_string();
        if let Some(place) = error.location() {
            message = message.replace(&format!(" at line {} column {}", place.line(), place.column()), "");
        }
        Self { message: with_suggestion(message), offset: error.location().map(|place| place.index()) }
    }
}

/// Shortens the parser's list of all valid keys or values to the one that was most likely meant.
fn with_suggestion(message: String) -> String {
    let suggestion =
        ["unknown field `", "unknown variant `"].into_iter().zip(["key", "value"]).find_map(|(opening, kind)| {
            let (written, known) = message.split_once(opening)?.1.split_once('`')?;
            let advice = match crate::words::suggestion(written, known.split('`').skip(1).step_by(2)) {
                Some(question) => format!("; {question}"),
                None => known.into(),
            };
            Some(format!("unknown {kind} `{written}`{advice}"))
        });
    suggestion.unwrap_or(message)
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    Ok(serde_yaml::from_str(text)?)
}

/// One step from a node to a child.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    /// The value under this key.
    Value(String),
    /// This key itself. It ends a path.
    Key(String),
    Index(usize),
}

/// The byte offset of the node at `path`.
///
/// The parser tells positions only in errors, so this reads the text again and fails on purpose at that node.
pub fn locate(text: &str, path: &[Step]) -> Option<usize> {
    let error = Seek(path).deserialize(serde_yaml::Deserializer::from_str(text)).err()?;
    Error::from(error).offset
}

struct Seek<'a>(&'a [Step]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the node sought")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        if let [Step::Index(index), rest @ ..] = self.0 {
            for _ in 0..*index {
                members.next_element::<IgnoredAny>()?;
            }
            members.next_element_seed(Seek(rest))?;
        }
        Err(de::Error::custom("found"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if let [step, rest @ ..] = self.0 {
            while let Some(is_sought) = entries.next_key_seed(SeekKey(step))? {
                if is_sought {
                    entries.next_value_seed(Seek(rest))?;
                } else {
                    entries.next_value::<IgnoredAny>()?;
                }
            }
        }
        Err(de::Error::custom("found"))
    }
}

struct SeekKey<'a>(&'a Step);

impl<'de> DeserializeSeed<'de> for SeekKey<'_> {
    type Value = bool;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for SeekKey<'_> {
    type Value = bool;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        match self.0 {
            Step::Key(sought) if sought == key => Err(E::custom("found")),
            Step::Value(sought) => Ok(sought == key),
            _ => Ok(false),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locates_keys_and_values() {
        let text = "a:\n  - one\n  - b: 1\n    c: two\n";
        let path = |last| [Step::Value("a".into()), Step::Index(1), last];
        assert_eq!(locate(text, &path(Step::Value("c".into()))), text.find("two"));
        assert_eq!(locate(text, &path(Step::Key("c".into()))), text.find("c:"));
    }
}
