//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const IN_NAME: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const IN_PATH: &AsciiSet = &IN_NAME.remove(b'/');

/// The path of a URI, if it is that of a file.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let path = match rest.strip_prefix("//") {
        Some(local) if local.starts_with('/') => local,
        Some(named) if named.starts_with("localhost/") => &named["localhost".len()..],
        Some(_) if !cfg!(windows) => return None,
        _ => rest,
    };
    let path = percent_decode_str(path).decode_utf8().ok()?;
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(PathBuf::from(if has_drive { &path[1..] } else { &path })).filter(|it| it.is_absolute())
}

pub(super) fn from_path(path: &Path) -> String {
    if !cfg!(windows) {
        return format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), IN_PATH));
    }
    let path = path.to_string_lossy().replace('\\', "/").replace("//?/UNC/", "//");
    let path = percent_encode(path.trim_start_matches("//?/").as_bytes(), IN_PATH).to_string();
    if path.starts_with("//") { format!("file:{path}") } else { format!("file:///{path}") }
}

/// A file name for a buffer that has none.
pub(super) fn as_file_name(uri: &str) -> String {
    percent_encode(uri.as_bytes(), IN_NAME).to_string()
}
