//! The `mcxtest` program.

fn main() -> std::process::ExitCode {
    mcxtest::command_line()
}
