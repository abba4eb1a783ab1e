use super::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Result<Outcome, Failure> {
    Err(Failure::new("this build cannot export a facetation"))
}
