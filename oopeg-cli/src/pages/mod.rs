//! The HTML pages, and what they share: the frame around a body, and escaping.
//!
//! A page loads nothing. Its policy lets only its own style and script take effect.

pub(crate) mod doc;
pub(crate) mod tree;

use base64::prelude::{BASE64_STANDARD, Engine};
use oopeg_runtime::__private::printable;

use crate::output::{DOCTYPE, MARK};

/// What ends every page.
const END: &str = "</body>\n</html>\n";

/// A page up to the contents of its body. The `script` runs once all of that is read.
fn start(title: &str, style: &str, script: &[&str]) -> String {
    // A browser hashes the text after it has made every line end a line feed.
    let [style, script] = [[include_str!("page.css"), style].join("\n"), script.join("\n")]
        .map(|text| text.replace('\r', ""));
    let hash = |text: &str| BASE64_STANDARD.encode(hmac_sha256::Hash::hash(text.as_bytes()));
    format!(
        "{DOCTYPE}\n<!-- {MARK} -->\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
         base-uri 'none'; form-action 'none'; style-src 'sha256-{}'; script-src 'sha256-{}'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta name=\"referrer\" content=\"no-referrer\">\n\
         <title>{}</title>\n<style>{style}</style>\n<script type=\"module\">{script}</script>\n\
         </head>\n<body>\n",
        hash(&style),
        hash(&script),
        escape(title),
    )
}

/// Text with a picture in place of each control character but the line feed.
fn visible(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// Text that stays text in an element or a quoted attribute.
fn escape(text: &str) -> String {
    [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")]
        .into_iter()
        .fold(visible(text), |text, (special, entity)| text.replace(special, entity))
}
