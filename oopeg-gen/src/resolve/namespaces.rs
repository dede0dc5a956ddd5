//! Builds the tree of namespaces, and makes instances and copies.
//!
//! A [`Block`] is a namespace as written, with its reopenings merged. A [`Space`] is
//! a namespace of the grammar; an instance is a further space filled from the same block.

use std::collections::BTreeMap;

use super::lookup::Sort;
use super::{Ranked, Resolver, Scope};
use crate::ast::{self, DeclarationKind, Word};
use crate::files::OriginId;
use crate::grammar::{Namespace, NamespaceId};
use crate::limits;
use crate::report::Lint;

#[derive(Default)]
pub(super) struct Block<'a> {
    name: Option<&'a Word>,
    metas: Vec<&'a ast::Meta>,
    pub(super) parameters: &'a [Word],
    instance: Option<(&'a ast::Instance, usize)>,
    /// Whether it has been written with braces, not just as part of a path.
    has_body: bool,
    children: Vec<usize>,
    pub(super) by_name: BTreeMap<&'a str, usize>,
    pub(super) members: Vec<Ranked<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Ready,
    /// It has parameters, and so no contents of its own.
    Template,
    /// An instance that has yet to be made, or is being made.
    Pending,
    Making,
    /// An instance whose error has been reported.
    Broken,
}

pub(super) struct Space<'a> {
    pub(super) parent: Option<NamespaceId>,
    /// Where names are looked up next: for an instance, around its source.
    pub(super) outer: Option<NamespaceId>,
    /// The block that its contents come from.
    pub(super) block: usize,
    pub(super) status: Status,
    pub(super) origin: Option<OriginId>,
    depth: usize,
    /// For each parameter, the argument and where that is written.
    pub(super) arguments: BTreeMap<&'a str, (&'a ast::Path, Scope)>,
    pub(super) members: BTreeMap<(Sort, &'a str), usize>,
    pub(super) aliases: BTreeMap<&'a str, (&'a Word, &'a ast::Path)>,
    pub(super) usings: Vec<&'a ast::Path>,
    /// The namespaces that `usings` name, once they are known.
    pub(super) used: Option<Vec<Option<NamespaceId>>>,
    pub(super) allowed: Vec<Lint>,
}

impl Space<'_> {
    fn allow(&mut self, lints: Vec<Lint>) {
        for lint in lints {
            self.allowed.extend(Some(lint).filter(|lint| !self.allowed.contains(lint)));
        }
    }
}

impl<'a> Resolver<'a> {
    /// Returns false if a limit was exceeded.
    pub(super) fn build_namespaces(&mut self, declarations: &'a [ast::Declaration]) -> bool {
        self.blocks.push(Block::default());
        self.gather(0, declarations, &mut 0);
        self.check_hidden_parameters();
        self.add_space(None, 0);
        let mut next = 0;
        while next < self.spaces.len() && self.spaces.len() <= limits::NAMESPACES {
            self.make(next);
            next += 1;
        }
        let Some(extra) = self.grammar.namespaces.get(limits::NAMESPACES) else { return true };
        let message =
            format!("the grammar has more than the limit of {} namespaces", limits::NAMESPACES);
        let at = extra.path.last().map(|name| name.at);
        self.report
            .error(at, message)
            .help("look for instances that multiply by containing other instances");
        false
    }

    /// Sorts declarations into blocks.
    fn gather(&mut self, block: usize, declarations: &'a [ast::Declaration], rank: &mut usize) {
        for declaration in declarations {
            *rank += 1;
            match &declaration.kind {
                DeclarationKind::Namespace { path, parameters, body } => {
                    let Some(inner) = self.open(block, path, declaration, parameters) else {
                        self.lost.add(declaration);
                        continue;
                    };
                    self.gather(inner, body, rank);
                }
                DeclarationKind::Instance(instance) => {
                    let Some(inner) = self.open(block, &instance.path, declaration, &[]) else {
                        continue;
                    };
                    self.blocks[inner].instance = Some((instance, *rank));
                }
                DeclarationKind::Import(_) if block != 0 => {
                    let help = "move it to the top of the file, and reach its names with `using`";
                    self.lost.add(declaration);
                    self.report
                        .error(declaration.at, "an import cannot stand inside a namespace")
                        .help(help);
                }
                // The head of its block may be what could not be read.
                DeclarationKind::Edit { .. }
                    if self.lost.anything && self.lost.names.contains("modify") => {}
                DeclarationKind::Edit { .. } => {
                    self.lost.add(declaration);
                    let help = "wrap it in `modify Namespace { … }`, or define a rule with `<-`";
                    self.report
                        .error(declaration.at, "an edit can only stand in a `modify` block")
                        .help(help);
                }
                _ => self.blocks[block].members.push(Ranked { declaration, rank: *rank }),
            }
        }
    }

    /// Reports each namespace that has the name of a parameter of the one around it.
    fn check_hidden_parameters(&mut self) {
        for block in &self.blocks {
            for parameter in block.parameters {
                let inner = block.by_name.get(&*parameter.text);
                let Some(name) = inner.and_then(|&inner| self.blocks[inner].name) else { continue };
                self.report
                    .error(name.at, format!("the namespace `{}` is declared twice", name.text))
                    .label(parameter.at, "it is already this parameter")
                    .help("rename one, or add to the argument in a `modify` block");
            }
        }
    }

    /// Finds or adds the block that a namespace declaration is about.
    fn open(
        &mut self,
        mut block: usize,
        path: &'a ast::Path,
        declaration: &'a ast::Declaration,
        parameters: &'a [Word],
    ) -> Option<usize> {
        if path.names.len() > limits::NESTING {
            let message =
                format!("this path is longer than the limit of {} names", limits::NESTING);
            self.report.error(path.at, message).help("nest fewer namespaces");
            return None;
        }
        let is_instance = matches!(declaration.kind, DeclarationKind::Instance(_));
        for (index, name) in path.names.iter().enumerate() {
            self.check_name(name)?;
            let (next, is_last) = (self.blocks.len(), index + 1 == path.names.len());
            let inner = *self.blocks[block].by_name.entry(&name.text).or_insert(next);
            if inner == next {
                self.blocks[block].children.push(inner);
                self.blocks.push(Block { name: Some(name), ..Block::default() });
            } else if self.blocks[inner].instance.is_some() || (is_last && is_instance) {
                let problem = self
                    .report
                    .error(name.at, format!("the namespace `{}` is declared twice", name.text));
                problem.label(self.blocks[inner].name?.at, "first declared here");
                problem
                    .help("an instance or copy cannot be reopened; add to it in a `modify` block");
                return None;
            }
            self.mentions.add(name.at, self.blocks[inner].name?.at);
            block = inner;
        }
        let opened = &mut self.blocks[block];
        let texts = |words: &'a [Word]| words.iter().map(|word| &word.text);
        if opened.has_body && !texts(opened.parameters).eq(texts(parameters)) {
            let problem = self
                .report
                .error(path.at, format!("`{}` is reopened with other parameters", path.text()));
            problem
                .label(opened.name?.at, "first declared here")
                .help("repeat the same parameters each time");
            return None;
        }
        for (repeated, first) in parameters.iter().zip(opened.parameters) {
            self.mentions.add(repeated.at, first.at);
        }
        if !opened.has_body {
            (opened.parameters, opened.has_body) = (parameters, true);
        }
        opened.metas.push(&declaration.meta);
        self.check_parameters(parameters);
        Some(block)
    }

    pub(super) fn add_space(&mut self, parent: Option<NamespaceId>, block: usize) -> NamespaceId {
        let (id, written) = (self.spaces.len(), &self.blocks[block]);
        let (origin, depth) = parent
            .map_or((None, 0), |parent| (self.spaces[parent].origin, self.spaces[parent].depth));
        let mut path =
            parent.map_or(Vec::new(), |parent| self.grammar.namespaces[parent].path.clone());
        path.extend(written.name.cloned());
        let docs = written.metas.iter().flat_map(|meta| meta.docs.clone()).collect();
        self.grammar.namespaces.push(Namespace { path, docs });
        let status = match (written.instance, written.parameters) {
            (Some(_), _) => Status::Pending,
            (None, []) => Status::Ready,
            (None, _) => Status::Template,
        };
        self.spaces.push(Space {
            parent,
            outer: parent,
            block,
            status,
            origin,
            depth,
            arguments: BTreeMap::new(),
            members: BTreeMap::new(),
            aliases: BTreeMap::new(),
            usings: Vec::new(),
            used: None,
            allowed: parent.map_or(Vec::new(), |parent| self.spaces[parent].allowed.clone()),
        });
        for meta in self.blocks[block].metas.clone() {
            let allowed = self.namespace_attributes(meta);
            self.spaces[id].allow(allowed);
        }
        if status == Status::Ready {
            self.fill(id);
        }
        id
    }

    /// Gives a space what name lookup needs first: its inner namespaces and `using`s.
    pub(super) fn fill(&mut self, space: NamespaceId) {
        let block = self.spaces[space].block;
        for child in self.blocks[block].children.clone() {
            if let Some(name) = self.blocks[child].name
                && self.spaces.len() <= limits::NAMESPACES
            {
                let inner = self.add_space(Some(space), child);
                self.spaces[space].members.insert((Sort::Namespace, &name.text), inner);
            }
        }
        for member in self.blocks[block].members.clone() {
            match &member.declaration.kind {
                DeclarationKind::Using { alias: None, path } => {
                    self.spaces[space].usings.push(path)
                }
                DeclarationKind::Using { alias: Some(alias), path } if alias.text == "_" => {
                    self.report
                        .error(alias.at, "`_` is not looked up through `using`")
                        .help(format!("borrow it with `_ = {};`", path.text()));
                }
                DeclarationKind::Using { alias: Some(alias), path } => {
                    let aliases = &mut self.spaces[space].aliases;
                    if let Some((_, first)) = aliases.insert(&alias.text, (alias, path)) {
                        let problem = self.report.error(
                            alias.at,
                            format!("the alias `{}` is declared twice", alias.text),
                        );
                        problem
                            .label(first.at, "it already stands for this")
                            .help("rename or remove one of them");
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn scope_of(&self, namespace: NamespaceId) -> Scope {
        Scope { namespace, block: None, origin: self.spaces[namespace].origin }
    }

    /// Makes an instance or copy, if that is still to be done.
    pub(super) fn make(&mut self, space: NamespaceId) {
        let pending = &mut self.spaces[space];
        let (Status::Pending, Some(parent), Some((instance, rank))) =
            (pending.status, pending.parent, self.blocks[pending.block].instance)
        else {
            return;
        };
        pending.status = Status::Making;
        let scope = self.scope_of(parent);
        let Some(source) = self.source_of(space, instance, scope) else {
            self.spaces[space].status = Status::Broken;
            return;
        };
        let block = self.spaces[source].block;
        let names = self.blocks[block].parameters.iter().map(|parameter| &*parameter.text);
        let mut arguments = self.spaces[source].arguments.clone();
        arguments.extend(names.zip(instance.arguments.iter().map(|argument| (argument, scope))));
        let what = if instance.arguments.is_empty() { "copy" } else { "instance" };
        let label = format!("in the {what} `{}`", instance.path.text());
        let origin = self.files.add_origin(scope.place(instance.path.at), label);
        let outer = self.spaces[source].outer;
        let made = &mut self.spaces[space];
        (made.status, made.block, made.outer, made.origin) =
            (Status::Ready, block, outer, Some(origin));
        (made.arguments, made.depth) = (arguments, made.depth + 1);
        if self.grammar.namespaces[space].docs.is_empty() {
            self.grammar.namespaces[space].docs = self.grammar.namespaces[source].docs.clone();
        }
        self.copies.push((space, source, rank));
        let allowed = self.spaces[source].allowed.clone();
        self.spaces[space].allow(allowed);
        self.fill(space);
    }

    /// The namespace that an instance is made from, if the instance is sound.
    fn source_of(
        &mut self,
        space: NamespaceId,
        instance: &'a ast::Instance,
        scope: Scope,
    ) -> Option<NamespaceId> {
        let (at, name) = (scope.place(instance.source.at), instance.source.text());
        let source = self.find_source(&instance.source, scope)?;
        self.make(source);
        let wanted = match self.spaces[source].status {
            Status::Broken => return None,
            Status::Template => self.blocks[self.spaces[source].block].parameters.len(),
            Status::Ready => 0,
            Status::Pending | Status::Making => {
                let help = "make one of them from a namespace that is written out";
                self.report
                    .error(at, format!("`{name}` is an endless chain of copies of itself"))
                    .help(help);
                return None;
            }
        };
        let block = self.spaces[source].block;
        let mut around =
            std::iter::successors(self.spaces[space].parent, |&space| self.spaces[space].parent);
        if around.any(|space| self.spaces[space].block == block)
            || self.spaces[space].depth >= limits::INSTANCE_DEPTH
        {
            let limit = limits::INSTANCE_DEPTH;
            let message = format!(
                "this makes an endless chain of instances of `{name}`, or one over the limit of {limit}"
            );
            self.report.error(at, message).help(
                "declare the instances side by side, and pass one to the other as an argument",
            );
            return None;
        }
        if wanted != instance.arguments.len() {
            let problem = self
                .report
                .error(at, super::exprs::wrong_count(&name, wanted, instance.arguments.len()));
            problem
                .label(self.blocks[block].name?.at, "declared here")
                .help("give one namespace for each parameter");
            return None;
        }
        Some(source)
    }
}
