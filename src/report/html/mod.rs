use std::io::{self, Write};

use super::Run;

pub(super) fn write(_: &Run, _: &mut dyn Write) -> io::Result<()> {
    Err(io::Error::other("this build lacks the format"))
}
pub(super) const EXCERPTS_PER_RULE: usize = 200;
