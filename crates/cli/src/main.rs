//! The `plexrank` command.

fn main() -> std::process::ExitCode {
    plexrank::cli::main(std::env::args_os()).into()
}
