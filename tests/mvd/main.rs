//! mvdXML from the command line.

mod concepts;
mod faults;
mod grammar;
#[path = "../harness/mod.rs"]
mod harness;
mod scale;
mod templates;
mod verdicts;
mod writing;
