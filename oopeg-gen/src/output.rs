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
        _ => {}
    }
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let temporary = path.with_file_name(format!(
        ".oopeg-{}-{}.tmp",
        std::process::id(),
        WRITES.fetch_add(1, Ordering::Relaxed)
    ));
    let permissions = fs::metadata(path).map(|existing| existing.permissions());
    fs::write(&temporary, contents)
        .and_then(|()| permissions.map_or(Ok(()), |kept| fs::set_permissions(&temporary, kept)))
        .and_then(|()| fs::rename(&temporary, path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}
