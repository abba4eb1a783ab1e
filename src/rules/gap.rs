//! The rules that say that something could not be read or checked, so that other rules had no say there.
//!
//! No selection hides their findings unless it names the very rule.

use super::{Catalogue, Rule};

/// What a rule's findings say was left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// The model, or an unknown share of it.
    File,
    /// A statement, whatever it holds.
    Statement,
    /// One thing that the finding names, such as an instance of an unknown entity.
    Item,
    /// What the other rules of the family could not decide. The name of such a rule ends in `unchecked`.
    Unchecked,
}

impl Gap {
    /// An item is a fault like any other, which its fingerprint follows. Behind the rest, anything may change unseen.
    pub fn may_enter_baseline(self) -> bool {
        self == Self::Item
    }
}

impl Catalogue {
    pub fn gap(&self, rule: Rule) -> Option<Gap> {
        match rule {
            Rule::STEP_NOT_IFC | Rule::STEP_TRUNCATED | Rule::STEP_LIMIT | Rule::SCHEMA_UNSUPPORTED => Some(Gap::File),
            Rule::STEP_SYNTAX => Some(Gap::Statement),
            Rule::STEP_DUPLICATE_ID
            | Rule::STEP_MISSING_REFERENCE
            | Rule::SCHEMA_UNKNOWN_ENTITY
            | Rule::SCHEMA_ATTRIBUTE_COUNT
            | Rule::SETTINGS_UNMATCHED_PATTERN => Some(Gap::Item),
            _ if rule.is_built_in() && self.definition(rule).name.ends_with("unchecked") => Some(Gap::Unchecked),
            _ => None,
        }
    }
}
