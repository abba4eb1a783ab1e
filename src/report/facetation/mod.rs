//! The test facetation, for other tools.
