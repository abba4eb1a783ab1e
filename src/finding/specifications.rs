//! How the specifications of a client's IDS files fared.

use std::fmt;
use std::sync::Arc;

/// The result of one IDS specification in one model. Suppressions and baselines do not change it.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct SpecificationSummary {
    /// The name of the IDS file.
    pub source: Arc<str>,
    /// As its author named it.
    pub name: String,
    /// What its findings have as their constraint: its identifier, or else its name. Several may have the same.
    pub constraint: Arc<str>,
    /// Its author's description.
    pub description: Option<String>,
    /// Whether the model meets it.
    pub status: SpecificationStatus,
    /// The number of elements that it applies to.
    pub applicable: usize,
    /// How many of those fail it. A required specification that applies to nothing fails with none.
    pub failed: usize,
}

/// Whether a model meets an IDS specification.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SpecificationStatus {
    /// It does.
    Passed,
    /// It does not.
    Failed,
    /// The specification could not be evaluated.
    Unchecked,
}

impl fmt::Display for SpecificationStatus {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Unchecked => "unchecked",
        })
    }
}
