//! On Windows, asks that no console window open beside the program's own.

fn main() {
    println!("cargo::rerun-if-changed=assets/picket.manifest");
    let is = |key, value| std::env::var(key).is_ok_and(|given| given == value);
    // The program stays a console program, so that its commands can be piped and waited for.
    if is("CARGO_CFG_TARGET_OS", "windows") && is("CARGO_CFG_TARGET_ENV", "msvc") {
        let manifest =
            std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets").join("picket.manifest");
        println!("cargo::rustc-link-arg-bins=/MANIFEST:EMBED");
        println!("cargo::rustc-link-arg-bins=/MANIFESTINPUT:{}", manifest.display());
    }
}
