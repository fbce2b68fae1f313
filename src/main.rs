//! The `picket` program.

fn main() -> std::process::ExitCode {
    picket::run()
}
