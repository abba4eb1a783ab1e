//! The `ifclint` command.

#[global_allocator]
static ALLOCATOR: ifclint::Allocator = ifclint::Allocator;

fn main() -> std::process::ExitCode {
    ifclint::run()
}
