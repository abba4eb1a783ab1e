use super::Failure;
use super::inputs::Input;
use crate::project::Profile;
use crate::step::Source;

/// Makes the safe fixes in the file, and gives its new text.
pub fn apply(_: &Input, _: Source<'static>, _: &Profile) -> Result<Source<'static>, Failure> {
    Err(Failure::new("this build has no fixes"))
}

/// The safe fixes as a unified diff. It is empty if there are none.
pub fn diff(_: &Input, _: &Source, _: &Profile) -> Result<Vec<u8>, Failure> {
    Err(Failure::new("this build has no fixes"))
}
