//! What signals do to the program.

/// Makes a write past the limit on file size fail, where it would end the program in mid-write.
pub(super) fn survive_a_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)),
    );
}
