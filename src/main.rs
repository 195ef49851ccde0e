//! The `prestress` command.

fn main() -> std::process::ExitCode {
    prestress::main()
}
