//! What a model means, each read in one place. A check states a requirement on what it finds here.
//!
//! Like the model, these readers never report. What cannot be read gives `None`, nothing, or a reason.

pub mod alignment;
mod alphabet;
pub mod boundaries;
pub mod classifications;
pub mod counted_points;
pub mod curve_segment;
pub mod curves;
pub mod epsg;
pub mod extent;
pub mod faces;
pub mod figures;
pub mod georeferencing;
mod grid;
pub mod header;
pub mod indexed_curve;
pub mod linear;
pub mod linework;
pub mod materials;
pub mod measures;
pub mod not_ground;
pub mod object_type;
pub mod part_frames;
pub mod paths;
pub mod placement;
pub mod points;
pub mod precision;
pub mod profile;
pub mod properties;
pub mod property_index;
pub mod shape;
pub mod shell;
pub mod standard_sets;
pub mod structure;
pub mod surfaces;
pub mod terrain;
#[cfg(test)]
mod tests;
pub mod typed_value;
pub mod unit_table;
pub mod units;
pub mod usage;
pub mod value_test;
