//! Renames a declaration and all its uses, if that changes nothing else.
//!
//! The edited grammars are resolved before the editor gets the edits. Every name has to stand for
//! what it stood for, and there may be no new error.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use oopeg_gen::internal::ide::{Index, Location, Sources};
use oopeg_runtime::Span;
use serde_json::{Map, Value, json};

use super::answers::Cursor;
use super::names::{Reach, related};
use super::protocol::{Answer, Refusal};
use super::workspace::View;

pub(super) fn prepare(view: &View<'_>, cursor: &Cursor) -> Answer<Option<Value>> {
    let Some((name, old)) = renamed(view, cursor)? else { return Ok(None) };
    Ok(Some(json!({ "range": view.text(&name.file).range(name.span), "placeholder": old })))
}

pub(super) fn rename(view: &View<'_>, cursor: &Cursor, new: &str) -> Answer<Option<Value>> {
    let Some((name, old)) = renamed(view, cursor)? else { return Ok(None) };
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    if !new.starts_with(|c: char| c.is_ascii_alphabetic()) || !new.chars().all(is_in_name) {
        return Err(Refusal::failed("a name is an ASCII letter and then letters, digits and `_`"));
    }
    let related = related(view, name, Reach::Spelling);
    let mut edits = Edits { spans: BTreeMap::new(), old: &old, new };
    for name in &related.names {
        edits.spans.entry(&name.file).or_default().push(name.span);
    }
    let mut buffers = view.documents.sources().buffers.clone();
    buffers.extend(edits.spans.keys().map(|&file| (file.into(), edits.applied(view, file))));
    let sources = Sources { buffers: &buffers, ..view.documents.sources() };
    for (root, before) in related.grammars.iter().filter(|_| new != old) {
        let objection = edits.objection(view, before, &Index::new(root, sources)).or_else(|| {
            let is_taken = related.names.iter().any(|name| before.has_sibling(name, new));
            is_taken.then(|| "that name is taken".into())
        });
        if let Some(objection) = objection {
            return Err(Refusal::failed(format!("cannot rename `{old}` to `{new}`: {objection}")));
        }
    }
    Ok(Some(edits.for_editor(view)))
}

/// The name at the cursor, and how it is spelled.
fn renamed(view: &View<'_>, cursor: &Cursor) -> Answer<Option<(Location, String)>> {
    let Some(name) = cursor.name(view) else { return Ok(None) };
    match view.text(&name.file).tidy[name.span].to_owned() {
        old if old == "_" => Err(Refusal::failed("`_` is spacing, and cannot be renamed")),
        old => Ok(Some((name, old))),
    }
}

struct Edits<'a> {
    /// The names in each file, in order.
    spans: BTreeMap<&'a Path, Vec<Span>>,
    old: &'a str,
    new: &'a str,
}

impl Edits<'_> {
    fn applied(&self, view: &View<'_>, file: &Path) -> String {
        let mut text = view.text(file).tidy.clone();
        self.spans[file].iter().rev().for_each(|span| text.replace_range(span.range(), self.new));
        text
    }

    /// Where something stands after the edits.
    fn moved(&self, at: &Location) -> Location {
        let spans = self.spans.get(&*at.file).map_or(&[][..], Vec::as_slice);
        let moved = |offset: u32| {
            let before = spans.partition_point(|span| span.end <= offset);
            (offset as usize + before * self.new.len() - before * self.old.len()) as u32
        };
        Location { span: Span::new(moved(at.span.start), moved(at.span.end)), ..at.clone() }
    }

    /// What the edits would break.
    fn objection(&self, view: &View<'_>, before: &Index, after: &Index) -> Option<String> {
        let mut known: HashMap<Location, usize> = HashMap::new();
        before.errors.iter().for_each(|(at, _)| *known.entry(self.moved(at)).or_default() += 1);
        for (at, message) in &after.errors {
            match known.get_mut(at).filter(|count| **count > 0) {
                Some(count) => *count -= 1,
                None => return Some(format!("it would give the error \"{message}\"")),
            }
        }
        let links = before.links.iter().map(|(name, to)| (self.moved(name), self.moved(to)));
        let links: BTreeSet<_> = links.collect();
        let (name, _) = links.symmetric_difference(&after.links).next()?;
        let text = view.text(&name.file);
        let text = match self.spans.contains_key(&*name.file) {
            true => &self.applied(view, &name.file),
            false => &text.tidy,
        };
        let line =
            text.bytes().take(name.span.start as usize).filter(|&it| it == b'\n').count() + 1;
        let file = name.file.file_name().unwrap_or_default().display();
        Some(format!("the name on line {line} of {file} would stand for something else"))
    }

    fn for_editor(&self, view: &View<'_>) -> Value {
        let changes = self.spans.iter().map(|(file, spans)| {
            let text = view.text(file);
            let edit = |&span| json!({ "range": text.range(span), "newText": self.new });
            (view.documents.uri(file), spans.iter().map(edit).collect())
        });
        json!({ "changes": changes.collect::<Map<String, Value>>() })
    }
}
