//! How the concepts of a client's model views fared.

use std::fmt;

/// Concepts, counted by their outcome in one model.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct ConceptSummary {
    /// Every instance that the concept applies to meets it.
    pub passed: usize,
    /// At least one instance does not.
    pub failed: usize,
    /// The model has no instance that the concept applies to.
    pub not_applicable: usize,
    /// The concept is not required.
    pub skipped: usize,
    /// The concept could not be evaluated.
    pub unchecked: usize,
}

impl fmt::Display for ConceptSummary {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { passed, failed, not_applicable, skipped, unchecked } = self;
        write!(
            formatter,
            "mvdXML concepts: {passed} passed, {failed} failed, {not_applicable} not applicable, {skipped} skipped"
        )?;
        if *unchecked > 0 { write!(formatter, ", {unchecked} could not be evaluated") } else { Ok(()) }
    }
}
