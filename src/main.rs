//! The `picket` program.

// The analysis makes many small allocations on several threads, where this is a fifth faster.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    picket::run()
}
