//! Fixes for findings.
