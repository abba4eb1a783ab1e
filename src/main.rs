//! The `ifclint` command.

fn main() -> std::process::ExitCode {
    ifclint::run()
}
