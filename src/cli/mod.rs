//! The command line. Only this and the editor server touch files and terminals.

mod check;
mod facet;
mod fix;
mod inputs;
mod memory;
mod output;
mod overwriting;
mod parallel;
mod rules;
mod setup;
mod unfinished;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub use memory::Allocator;

use crate::failure::Failure;

/// Validates and lints IFC building and infrastructure models
#[derive(Parser)]
#[command(name = "ifclint", version, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_CODES: &str =
    "Exit code 0: nothing at or above --fail-on. 1: something is. 2: ifclint could not do its job.";

#[derive(Subcommand)]
enum Command {
    /// Check models
    #[command(after_help = EXIT_CODES)]
    Check(Box<check::Arguments>),
    /// Write the test facetation as a plan, a mesh or a LandXML surface
    Facet(facet::Arguments),
    /// List the rules
    Rules(rules::ListArguments),
    /// Explain a rule
    Explain(rules::ExplainArguments),
    /// Write a commented ifclint.yaml in the working folder
    Init,
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted because some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
}

/// How a command ended, as its exit code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Passed = 0,
    Failed = 1,
    Incomplete = 2,
}

/// Runs the `ifclint` command on the arguments of this process.
pub fn run() -> ExitCode {
    let command = Arguments::parse().command;
    parallel::start_threads();
    let outcome = match command {
        Command::Facet(arguments) => facet::run(&arguments),
        Command::Init => setup::init(),
        Command::Completions { shell } => setup::completions(shell),
        Command::Lsp { .. } => {
            crate::lsp::serve().map(|was_shut_down| if was_shut_down { Outcome::Passed } else { Outcome::Failed })
        }
        Command::Check(arguments) => check::run(&arguments),
        Command::Rules(arguments) => rules::list(&arguments),
        Command::Explain(arguments) => rules::explain(&arguments),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure: Failure| {
        output::tell_failure(failure);
        Outcome::Incomplete
    }) as u8)
}
