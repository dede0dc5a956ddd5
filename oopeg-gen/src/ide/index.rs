//! What the names of a grammar stand for, as the resolver has found it, and what each declares.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use oopeg_runtime::__private::printable;

use super::{Kind, Location, Paths, Symbol, outline, salvage};
use crate::files::Place;
use crate::load::{Input, Sources, Syntax};
use crate::pipeline::{self, Checked};
use crate::report::Report;
use crate::resolve::survey;
use crate::signatures::Signatures;

/// For how many instances of a declaration the type is given.
const MOST_INSTANCES: usize = 3;

/// The names of a grammar that may be half written.
pub struct Index {
    /// Each name, with a name in a declaration that it stands for. That may have one in turn, as
    /// an alternative that replaces another does.
    pub links: BTreeSet<(Location, Location)>,
    /// The errors other than those of syntax, each with its message.
    pub errors: Vec<(Location, String)>,
    /// Every file that was read, or was needed and not found.
    pub watched: Vec<PathBuf>,
    /// Each declaration by its name, without its children, and the name of that around it.
    pub(super) symbols: HashMap<Location, (Symbol, Option<Location>)>,
    pub(super) syntax: Syntax,
    pub(super) checked: Checked,
    pub(super) paths: Paths,
}

/// What there is to say about a declaration.
#[derive(Debug, PartialEq, Eq)]
pub struct Description {
    /// How it starts. For an alias, a second line has that of what it stands for.
    pub head: String,
    /// What it makes in Rust, if anything.
    pub rust: Option<String>,
    /// Whether an error in the grammar may have left something out of that.
    pub is_doubtful: bool,
    /// The doc comment.
    pub docs: String,
}

impl Index {
    /// Resolves the grammar that a file and its imports make.
    pub fn new(root: &Path, sources: Sources<'_>) -> Self {
        let (mut report, mut watched) = (Report::default(), Vec::new());
        let (syntax, mut files) = pipeline::load(
            &[Input::File(root)],
            sources,
            &salvage::read,
            &mut watched,
            &mut report,
        );
        let mentions = survey::mentions(&syntax, &mut files, &mut report);
        let checked = pipeline::analyse(&syntax, files, &mut report);
        let paths = Paths::of(&checked.files);

        let link = |(name, declared)| Some((paths.locate(name)?, paths.locate(declared)?));
        let links = mentions.into_iter().filter(|(name, declared)| name != declared);
        let links = links.filter_map(link).collect();
        let errors = report.finish().into_iter();
        let errors = errors.filter_map(|it| Some((paths.locate(it.at?)?, it.message))).collect();
        let mut symbols = HashMap::new();
        for declaration in &syntax.declarations {
            if let Some((symbol, at)) =
                outline::symbol(declaration).zip(paths.locate(declaration.at))
            {
                flatten(symbol, &at, None, &mut symbols);
            }
        }
        Self { links, errors, watched, symbols, syntax, checked, paths }
    }

    /// The name at an offset or just before it, if it declares or stands for something.
    pub fn name_at(&self, file: &Path, offset: u32) -> Option<&Location> {
        let declared = self.symbols.keys().filter(|name| self.declaration(name).is_some());
        let names = self.links.iter().map(|(name, _)| name).chain(declared);
        let touched = names.filter(|name| (name.span.start..=name.span.end).contains(&offset));
        touched.filter(|name| *name.file == *file).max_by_key(|name| name.span.start)
    }

    /// The file that the `import` at an offset names.
    pub fn import_at(&self, file: &Path, offset: u32) -> Option<&Path> {
        let file = self.paths.file(file)?;
        let is_here =
            |at: Place| at.file == file && (at.span.start..=at.span.end).contains(&offset);
        self.checked.files.imports.iter().find(|&&(at, _)| is_here(at)).map(|(_, path)| &**path)
    }

    /// The declaration that has this name, without its children.
    pub fn declaration(&self, name: &Location) -> Option<&Symbol> {
        let symbol = self.symbols.get(name).map(|(symbol, _)| symbol);
        symbol.filter(|symbol| !matches!(symbol.kind, Kind::Modify | Kind::Edit))
    }

    /// The names that a name stands for, or else itself.
    pub fn targets<'a>(&'a self, name: &'a Location) -> Vec<&'a Location> {
        let links = self.links.iter().filter(|(from, _)| from == name);
        let targets: Vec<_> = links.map(|(_, to)| to).collect();
        if targets.is_empty() { vec![name] } else { targets }
    }

    /// The declaration with this name, and for a namespace those that reopen it.
    pub fn openings<'a>(&'a self, name: &'a Location) -> impl Iterator<Item = &'a Location> {
        let reopens = |from| self.declaration(from).is_some_and(|it| it.kind == Kind::Namespace);
        let links = self.links.iter().filter(move |(from, to)| to == name && reopens(from));
        std::iter::once(name).chain(links.map(|(from, _)| from))
    }

    /// Whether something of the same kind, declared in the same place, is called `text`.
    pub fn has_sibling(&self, name: &Location, text: &str) -> bool {
        let Some((symbol, parent)) = self.symbols.get(name) else { return false };
        self.symbols.iter().any(|(at, (other, around))| {
            (&at.file, other.kind, around, &*other.name) == (&name.file, symbol.kind, parent, text)
        })
    }

    /// Describes the declaration that has this name.
    pub fn describe(&self, name: &Location) -> Option<Description> {
        let (mut name, mut symbol) = (name.clone(), self.declaration(name)?);
        let (mut heads, mut docs) = (vec![&*symbol.head], Vec::new());
        while let Some(span) = symbol.target {
            let path = Location { span, ..name.clone() };
            let target = self.targets(&path)[0];
            let Some(meant) = self.declaration(target).filter(|it| !heads.contains(&&*it.head))
            else {
                break;
            };
            docs.extend(&symbol.docs);
            heads.push(&meant.head);
            (name, symbol) = (target.clone(), meant);
        }
        docs.extend(self.docs(&name));
        let docs: Vec<String> = docs.into_iter().map(|line| printable(line)).collect();
        let rust = self.types(&name, symbol).join("\n\n");
        Some(Description {
            head: heads.join("\n"),
            is_doubtful: !rust.is_empty() && self.has_errors(),
            rust: Some(rust).filter(|rust| !rust.is_empty()),
            docs: docs.join("\n"),
        })
    }

    fn has_errors(&self) -> bool {
        !self.errors.is_empty() || self.symbols.values().any(|(symbol, _)| symbol.is_broken)
    }

    fn is_at(&self, place: Place, name: &Location) -> bool {
        place.span == name.span && self.paths.locate(place).as_ref() == Some(name)
    }

    /// An edit may replace the doc comment of a rule, and each opening adds to a namespace's.
    fn docs<'a>(&'a self, name: &Location) -> Vec<&'a String> {
        match self.checked.grammar.rules.iter().find(|rule| self.is_at(rule.item.at, name)) {
            Some(rule) => rule.item.docs.iter().collect(),
            None => {
                let openings = self.openings(name).filter_map(|name| self.declaration(name));
                openings.flat_map(|symbol| &symbol.docs).collect()
            }
        }
    }

    /// The Rust text for the instances of a rule or tree-type.
    fn types(&self, name: &Location, symbol: &Symbol) -> Vec<String> {
        if symbol.is_broken {
            return Vec::new();
        }
        let (grammar, signatures) = (&self.checked.grammar, Signatures::new(&self.checked));
        let rules =
            (0..grammar.rules.len()).filter(|&id| self.is_at(grammar.rules[id].item.at, name));
        let trees = (0..grammar.trees.len()).filter(|&id| self.is_at(grammar.trees[id].at, name));
        let types = rules.map(|id| signatures.rule(id)).chain(trees.map(|id| signatures.tree(id)));
        let mut types: Vec<String> = types.take(MOST_INSTANCES).collect();
        types.dedup();
        types
    }
}

fn flatten(
    mut symbol: Symbol,
    within: &Location,
    parent: Option<&Location>,
    symbols: &mut HashMap<Location, (Symbol, Option<Location>)>,
) {
    let name = Location { span: symbol.at, ..within.clone() };
    for child in std::mem::take(&mut symbol.children) {
        flatten(child, within, Some(&name), symbols);
    }
    symbols.insert(name, (symbol, parent.cloned()));
}
