//! What needs another user, a redirection or a full disk is in `tests/saving.rs`.

use std::fs::{self, File};
use std::path::PathBuf;

use tempfile::TempDir;

use super::{in_place, write_safely};

const OLD: &[u8] = b"the old contents";

fn old_file() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    write_safely(&path, OLD).unwrap();
    (folder, path)
}

fn entries(folder: &TempDir) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_read_only_file_is_refused_and_stays_whole() {
    let (folder, path) = old_file();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(write_safely(&path, b"new").unwrap_err().to_string().ends_with("read-only"));
    assert_eq!((fs::read(&path).unwrap(), entries(&folder)), (OLD.into(), 1));
}

#[test]
fn hard_links_stay_one_file() {
    let (folder, path) = old_file();
    let link = folder.path().join("link");
    fs::hard_link(&path, &link).unwrap();
    for contents in ["shorter", "longer than the old contents were", ""] {
        write_safely(&link, contents.as_bytes()).unwrap();
        assert_eq!((fs::read_to_string(&path).unwrap(), entries(&folder)), (contents.into(), 2));
    }
}

#[test]
fn a_backup_that_cannot_be_put_back_is_kept_and_named() {
    let (folder, path) = old_file();
    let mut unwritable = File::open(&path).unwrap();
    let backup = in_place::back_up(&mut unwritable, folder.path()).unwrap();
    let kept = backup.path().to_owned();
    let error = in_place::fill_or_restore(&mut unwritable, backup, b"new").unwrap_err();
    assert!(error.to_string().ends_with(kept.to_str().unwrap()), "{error}");
    assert_eq!(fs::read(kept).unwrap(), OLD);
}

#[cfg(unix)]
mod on_unix {
    use std::io::Read;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn an_ordinary_file_is_replaced_in_one_step_and_keeps_its_mode() {
        let (folder, path) = old_file();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        let mut reader = File::open(&path).unwrap();
        let mut seen = Vec::new();
        write_safely(&path, b"new").unwrap();
        reader.read_to_end(&mut seen).unwrap();
        assert_eq!((seen, fs::read(&path).unwrap()), (OLD.into(), b"new".into()));
        let mode = fs::metadata(&path).unwrap().permissions().mode();
        assert_eq!((mode & 0o777, entries(&folder)), (0o640, 1));
    }

    #[test]
    fn a_chain_of_links_is_kept_whether_or_not_its_file_exists() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        fs::create_dir(at("inner")).unwrap();
        symlink("inner/second", at("first")).unwrap();
        symlink("../file", at("inner/second")).unwrap();
        for contents in ["made", "replaced"] {
            write_safely(&at("first"), contents.as_bytes()).unwrap();
            assert!(at("first").is_symlink() && at("inner/second").is_symlink());
            assert_eq!(fs::read_to_string(at("file")).unwrap(), contents);
        }
    }

    #[test]
    fn a_link_that_leads_nowhere_is_an_error_and_stays() {
        let folder = tempfile::tempdir().unwrap();
        for (name, target, cause) in [("loop", "loop", "links"), ("lost", "no/file", "no such")] {
            let link = folder.path().join(name);
            symlink(target, &link).unwrap();
            let error = write_safely(&link, b"new").unwrap_err().to_string();
            assert!(error.contains(cause) && link.is_symlink(), "{error}");
        }
    }

    #[test]
    fn extended_attributes_are_kept() {
        let (_folder, path) = old_file();
        // Some file systems have none, and then there must be none afterwards either.
        let colour = xattr::set(&path, "user.colour", b"red").ok().map(|()| b"red".to_vec());
        write_safely(&path, b"new").unwrap();
        assert_eq!(xattr::get(&path, "user.colour").ok().flatten(), colour);
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }
}
