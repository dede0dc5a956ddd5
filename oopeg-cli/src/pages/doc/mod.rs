//! The page of `oopeg doc`: an index, and a section for each declaration.
//!
//! It is complete without its script, which only filters the index.

mod catalog;
mod diagram;
mod markdown;
mod shapes;
mod source;

use std::collections::HashSet;
use std::path::PathBuf;

use catalog::Catalog;
use oopeg_gen::internal::reference::{EntryId, Kind, Reference};

use super::escape;
use crate::words::plural;

/// A longer list of links is folded.
const MOST_LINKS: usize = 40;

/// The whole page. Files are named from the grammar's folder or from the `search_path`.
pub(crate) fn page(reference: &Reference, search_path: &[PathBuf]) -> String {
    let catalog = Catalog::new(reference, search_path);
    let (mut index, mut sections) = (String::new(), outer_namespaces(&catalog));
    for ids in catalog.order.chunk_by(|&a, &b| catalog.namespace(a) == catalog.namespace(b)) {
        index += &namespace_index(&catalog, ids);
        sections += &namespace(&catalog, ids);
    }
    let legend = diagram::legend().into_iter();
    let legend: String =
        legend.map(|(svg, meaning)| format!("<dt>{svg}</dt><dd>{meaning}</dd>\n")).collect();
    let start =
        super::start(&catalog.files[0], include_str!("style.css"), &[include_str!("filter.js")]);
    let body = format!(
        include_str!("body.html"),
        title = escape(&catalog.files[0]),
        summary = summary(&catalog),
        index = index,
        legend = legend,
        sections = sections,
    );
    start + &body + super::END
}

/// Introduces the namespaces that have a doc comment, and no declarations of their own.
fn outer_namespaces(catalog: &Catalog<'_>) -> String {
    let used: HashSet<&str> = catalog.order.iter().map(|&id| catalog.namespace(id)).collect();
    let namespaces = catalog.reference.namespaces.iter().enumerate();
    let outer = namespaces.filter(|(_, (name, docs))| !docs.is_empty() && !used.contains(&**name));
    outer.map(|(namespace, _)| introduction(catalog, namespace)).collect()
}

fn summary(catalog: &Catalog<'_>) -> String {
    let nouns: Vec<&str> = catalog.order.iter().map(|&id| noun(catalog, id)).collect();
    let counts = ["rule", "macro", "tree-type", "hook"]
        .map(|noun| (nouns.iter().filter(|it| it.ends_with(noun)).count(), noun));
    let counts = counts.into_iter().chain([(catalog.files.len(), "file")]);
    let counts = counts.filter(|&(count, _)| count > 0);
    let counts = counts.map(|(count, noun)| format!("{count} {noun}{}", plural(count as u64)));
    counts.collect::<Vec<_>>().join(" · ")
}

fn noun(catalog: &Catalog<'_>, id: EntryId) -> &'static str {
    match &catalog.entry(id).kind {
        Kind::Tree(_) => "tree-type",
        Kind::Hook => "hook",
        Kind::Rule(rule) => match (rule.arrow, rule.tree) {
            ("==", _) => "macro",
            ("=", _) => "pass-through rule",
            (_, Some((_, true))) => "cullable rule",
            _ => "rule",
        },
    }
}

/// The entries of a namespace in runs, each with the name of its file as HTML.
fn by_file<'a>(
    catalog: &'a Catalog<'_>,
    ids: &'a [EntryId],
) -> impl Iterator<Item = (String, &'a [EntryId])> {
    let file = move |id| catalog.entry(catalog.declaration(id)).file;
    let runs = ids.chunk_by(move |&a, &b| file(a) == file(b));
    runs.map(move |run| (escape(&catalog.files[file(run[0])]), run))
}

fn namespace_index(catalog: &Catalog<'_>, ids: &[EntryId]) -> String {
    let mut html = match escape(catalog.namespace(ids[0])).as_str() {
        "" => "<div>\n".to_owned(),
        name => format!("<div>\n<a class=\"namespace\" href=\"#namespace-{name}\">{name}</a>\n"),
    };
    for (file, ids) in by_file(catalog, ids) {
        html += &format!("<div>\n<p>{file}</p>\n<ul>\n");
        for &id in ids {
            let inline = if catalog.declaration(id) == id { "" } else { " inline" };
            html += &format!(
                "<li class=\"{}{inline}\" data-name=\"{}\">{}</li>\n",
                noun(catalog, id),
                escape(&catalog.qualified(id)),
                catalog.link(id, &escape(&catalog.entry(id).name)),
            );
        }
        html += "</ul>\n</div>\n";
    }
    html + "</div>\n"
}

fn namespace(catalog: &Catalog<'_>, ids: &[EntryId]) -> String {
    let mut html = introduction(catalog, catalog.entry(ids[0]).namespace);
    for (file, ids) in by_file(catalog, ids) {
        html.extend((catalog.files.len() > 1).then(|| format!("<h3>{file}</h3>\n")));
        html.extend(ids.iter().map(|&id| section(catalog, id)));
    }
    html
}

/// The heading of a namespace, and its doc comment.
fn introduction(catalog: &Catalog<'_>, namespace: usize) -> String {
    let (name, docs) = &catalog.reference.namespaces[namespace];
    let heading = match escape(name).as_str() {
        "" => "<h2>Top level</h2>\n".to_owned(),
        name => format!("<h2 id=\"namespace-{name}\"><small>namespace</small> {name}</h2>\n"),
    };
    heading + &markdown::html(catalog, docs, name)
}

fn section(catalog: &Catalog<'_>, id: EntryId) -> String {
    let entry = catalog.entry(id);
    let (diagram, members) = match &entry.kind {
        Kind::Rule(_) => {
            (format!("<figure>{}</figure>\n", diagram::diagram(catalog, id)), String::new())
        }
        Kind::Tree(members) => (String::new(), links(catalog, "Members", members, id)),
        Kind::Hook => Default::default(),
    };
    format!(
        "<section id=\"{}\">\n{}{}{diagram}<dl>\n<dt>Grammar</dt><dd><pre>{}</pre></dd>\n\
         <dt>Rust</dt><dd><pre>{}</pre></dd>\n{members}{}</dl>\n</section>\n",
        catalog.anchor(id),
        heading(catalog, id),
        markdown::html(catalog, &entry.docs, catalog.namespace(id)),
        source::declaration(catalog, id),
        rust(catalog, id),
        links(catalog, "Used by", &entry.users, id),
    )
}

fn heading(catalog: &Catalog<'_>, id: EntryId) -> String {
    let (entry, mut facts) = (catalog.entry(id), noun(catalog, id).to_owned());
    let link = |other| catalog.link(other, &escape(&catalog.name(other, id)));
    if let Some(rule) = entry.rule() {
        facts.extend(rule.tree.map(|(tree, _)| format!(" of {}", link(tree))));
        facts.extend(rule.owner.map(|owner| format!(", inline in {}", link(owner))));
        facts.extend(rule.is_general.then_some(", general"));
    }
    format!(
        "<header><h4>{}</h4> <span>{facts}</span> <small>{}:{}</small></header>\n",
        catalog.link(id, &escape(&entry.name)),
        escape(&catalog.files[entry.file]),
        entry.position.0,
    )
}

fn rust(catalog: &Catalog<'_>, id: EntryId) -> String {
    let pieces = catalog.entry(id).rust.iter().map(|(text, entry)| match entry {
        Some(entry) => catalog.link(*entry, &escape(text)),
        None => escape(text),
    });
    let html: String = pieces.collect();
    let lines = html.lines().map(|line| match line.starts_with("//") {
        true => format!("<span class=\"note\">{line}</span>"),
        false => line.into(),
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// A row of links in the section of `from`, unless there are none.
fn links(catalog: &Catalog<'_>, title: &str, ids: &[EntryId], from: EntryId) -> String {
    let mut named: Vec<_> = ids.iter().map(|&id| (catalog.name(id, from), id)).collect();
    named.sort();
    let links: Vec<_> = named.iter().map(|(name, id)| catalog.link(*id, &escape(name))).collect();
    let list = match links.len() {
        0 => return String::new(),
        1..=MOST_LINKS => links.join(", "),
        count => format!("<details><summary>{count} rules</summary>{}</details>", links.join(", ")),
    };
    format!("<dt>{title}</dt><dd class=\"links\">{list}</dd>\n")
}
