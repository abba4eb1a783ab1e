//! `ifclint init` and `ifclint completions`

use std::path::Path;

use clap::CommandFactory;

use super::{Arguments, Failure, Outcome, output};
use crate::project::SETTINGS_FILE;

pub fn init() -> Result<Outcome, Failure> {
    let path = Path::new(SETTINGS_FILE);
    if path.symlink_metadata().is_ok() {
        return Err(
            Failure::new(format!("{SETTINGS_FILE} exists already")).help("edit it, or delete it to start afresh")
        );
    }
    output::to_file(path, |out| out.write_all(include_bytes!("starter.yaml")))?;
    output::tell(&format!(
        "Wrote {SETTINGS_FILE}. `ifclint check` now uses it for the models in and below this folder."
    ));
    Ok(Outcome::Passed)
}

pub fn completions(shell: clap_complete::Shell) -> Result<Outcome, Failure> {
    // The generator panics if its writer fails, so it gets one that cannot.
    let mut script = vec![];
    clap_complete::generate(shell, &mut Arguments::command(), "ifclint", &mut script);
    output::to_stdout(|out| out.write_all(&script))?;
    Ok(Outcome::Passed)
}
