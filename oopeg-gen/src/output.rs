//! Writes files so that no reader ever sees half of one.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

/// Replaces the contents of a file in one step. A file that has them already is not touched.
///
/// # Errors
/// If the file cannot be written; it is then as it was.
pub fn write_if_changed(path: &Path, contents: &(impl AsRef<[u8]> + ?Sized)) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);
    let contents = contents.as_ref();
    match fs::metadata(path) {
        // A device or a pipe must not be replaced.
        Ok(existing) if !existing.is_file() => return fs::write(path, contents),
        Ok(_) if fs::read(path).is_ok_and(|old| old == contents) => return Ok(()),
        // Replacing a file needs no right to write to it, so that is asked for.
        Ok(existing) if existing.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        Ok(_) => drop(fs::OpenOptions::new().write(true).open(path)?),
        Err(_) => {}
    }
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let temporary = path.with_file_name(format!(
        ".oopeg-{}-{}.tmp",
        std::process::id(),
        WRITES.fetch_add(1, Ordering::Relaxed)
    ));
    fs::write(&temporary, contents)
        .and_then(|()| fs::metadata(path).map_or(Ok(()), |old| inherit(&temporary, &old)))
        .and_then(|()| fs::rename(&temporary, path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}

/// Gives a new file the permissions of the old one, and its owner if the system allows that.
fn inherit(path: &Path, old: &fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        let _ = chown(path, Some(old.uid()), Some(old.gid()));
    }
    fs::set_permissions(path, old.permissions())
}
