//! Alignments: their curves, what is placed along them, and their rules.

mod curves;
mod data;
#[path = "../harness/mod.rs"]
mod harness;
mod placements;
mod rules;
