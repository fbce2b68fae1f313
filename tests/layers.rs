//! Keeps the layers that `docs/architecture.md` describes.

use std::fs;
use std::path::{Path, PathBuf};

/// The modules under `src`. Each may use only those before it.
const LAYERS: [&str; 22] = [
    "limits",
    "wording",
    "control",
    "number",
    "units",
    "schedule",
    "input",
    "file",
    "claim",
    "coverage",
    "import",
    "construct",
    "sat",
    "bounds",
    "search",
    "presets",
    "timetable",
    "figure",
    "export",
    "edit",
    "app",
    "cli",
];
/// The files that stand above all layers.
const ROOTS: [&str; 4] = ["lib", "main", "benchmarks", "testing"];
/// The crates that only one layer may know.
const CONFINED: [(&str, &str); 5] =
    [("clap", "cli"), ("eframe", "app"), ("egui", "app"), ("egui_plot", "app"), ("rfd", "app")];

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flatten().flat_map(|entry| files_under(entry.path())).collect(),
        Err(_) => vec![path],
    }
}

/// Each source file with its top-level module and its code. Comments and tests may name any layer, and
/// are left out.
fn sources() -> Vec<(PathBuf, String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let source = |path: PathBuf| {
        let inner = path.strip_prefix(&root).ok()?.with_extension("");
        let module = inner.iter().next()?.to_str()?.to_owned();
        if path.extension()? != "rs"
            || ROOTS.contains(&&*module)
            || inner.iter().any(|part| part == "tests")
        {
            return None;
        }
        let text = fs::read_to_string(&path).expect("a source file is text");
        let lines = text.lines().take_while(|&line| line != "mod tests {");
        let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        Some((path, module, code))
    };
    files_under(root.clone()).into_iter().filter_map(source).collect()
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let mut uses = 0;
    for (path, module, code) in sources() {
        let rank = LAYERS.iter().position(|&layer| layer == module);
        let rank = rank.unwrap_or_else(|| panic!("`{module}` has no place among the layers"));
        for rest in code.split("crate::").skip(1) {
            let used = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
            assert!(LAYERS[..=rank].contains(&used), "{} uses `crate::{used}`", path.display());
            uses += 1;
        }
    }
    assert!(uses > 0);
}

#[test]
fn the_window_and_the_command_line_keep_their_crates_to_themselves() {
    for (name, owner) in CONFINED {
        let mut users = sources();
        users.retain(|(_, _, code)| code.contains(&format!("{name}::")));
        assert!(!users.is_empty(), "nothing uses {name}");
        for (path, module, _) in users {
            assert_eq!(module, owner, "{} uses {name}", path.display());
        }
    }
}
