//! The `streamtable` command.

fn main() -> std::process::ExitCode {
    streamtable::main()
}
