//! Writes files so that no reader ever sees half of one.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

/// How many symbolic links in a row are followed.
const MOST_LINKS: usize = 40;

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
    let path = &behind_links(path)?;
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let temporary = path.with_file_name(format!(
        ".oopeg-{}-{}.tmp",
        std::process::id(),
        WRITES.fetch_add(1, Ordering::Relaxed)
    ));
    write_new(&temporary, contents, fs::metadata(path).ok())
        .and_then(|()| fs::rename(&temporary, path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}

/// The file that a path stands for, which need not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its symbolic links never end"))
}

/// Writes a file. One that is to replace an `old` one is flushed, as some file systems report a
/// full disk only then.
fn write_new(path: &Path, contents: &[u8], old: Option<fs::Metadata>) -> io::Result<()> {
    let mut file = fs::File::create(path)?;
    let Some(old) = old else { return file.write_all(contents) };
    inherit(path, &old)?;
    file.write_all(contents)?;
    file.sync_data().or_else(|error| match error.kind() {
        io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput => Ok(()),
        _ => Err(error),
    })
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
