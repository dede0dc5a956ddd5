//! Turns a doc comment into HTML.
//!
//! Raw HTML stays text, and an image is its description. A link leads to a web address, or if it
//! is written `[Name]`, to that declaration; any other is only its text.

use pulldown_cmark::{
    BrokenLink, CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd,
};
use pulldown_cmark::{LinkType, html};

use super::catalog::Catalog;
use crate::pages::visible;

/// The HTML of a doc comment in a namespace.
pub(super) fn html(catalog: &Catalog<'_>, lines: &[String], namespace: &str) -> String {
    let declaration = |link: BrokenLink<'_>| {
        let name = link.reference.trim_matches('`');
        let (namespace, name) = name.rsplit_once('.').unwrap_or((namespace, name));
        let mut sorts = ["rule", "tree", "hook"].into_iter();
        let id = sorts.find_map(|sort| catalog.meaning(sort, name, namespace))?;
        Some((format!("#{}", catalog.anchor(id)).into(), "".into()))
    };
    let text = visible(&lines.join("\n"));
    let events = Parser::new_with_broken_link_callback(&text, Options::empty(), Some(declaration));
    let (mut out, mut open_links) = (String::new(), Vec::new());
    html::push_html(&mut out, events.filter_map(|event| harmless(event, &mut open_links)));
    // An entity may have stood for a control character.
    visible(&out)
}

/// `open_links` says for each link around the event whether it is kept.
fn harmless<'a>(event: Event<'a>, open_links: &mut Vec<bool>) -> Option<Event<'a>> {
    Some(match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
        Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => return None,
        Event::Start(Tag::CodeBlock(_)) => Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)),
        // Every heading ranks below that of the entry.
        Event::Start(Tag::Heading { .. }) => Event::Start(Tag::Heading {
            level: HeadingLevel::H5,
            id: None,
            classes: Vec::new(),
            attrs: Vec::new(),
        }),
        Event::End(TagEnd::Heading(_)) => Event::End(TagEnd::Heading(HeadingLevel::H5)),
        Event::Start(Tag::Link { link_type, ref dest_url, .. }) => {
            use LinkType::{CollapsedUnknown, ReferenceUnknown, ShortcutUnknown};
            let is_kept =
                matches!(link_type, CollapsedUnknown | ReferenceUnknown | ShortcutUnknown)
                    || ["https://", "http://"].iter().any(|scheme| dest_url.starts_with(scheme));
            open_links.push(is_kept);
            return is_kept.then_some(event);
        }
        Event::End(TagEnd::Link) => return open_links.pop()?.then_some(event),
        _ => event,
    })
}
