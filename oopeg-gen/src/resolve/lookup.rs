//! Finds what a name means: in its namespace, then through `using`, then outward.

use super::namespaces::Status;
use super::{Resolver, Scope};
use crate::ast::{self, Word};
use crate::files::Place;
use crate::grammar::{NamespaceId, RuleId};

/// Each sort of declaration has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    Namespace,
    Rule,
    Tree,
    Hook,
}

impl Sort {
    pub(super) const ALL: [Self; 4] = [Self::Namespace, Self::Rule, Self::Tree, Self::Hook];

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Namespace => "namespace",
            Self::Rule => "rule",
            Self::Tree => "tree-type",
            Self::Hook => "hook",
        }
    }
}

/// Why a name means nothing.
pub(super) enum Miss<'a> {
    /// The name, what it should be, and the namespace that was to hold it, if it is qualified.
    Unknown(&'a Word, Sort, Option<NamespaceId>),
    Ambiguous(&'a Word, Sort, [usize; 2]),
    Template(&'a Word),
    /// The cause has been reported elsewhere.
    Reported,
}

type Found<'a> = Result<usize, Miss<'a>>;

impl<'a> Resolver<'a> {
    /// Looks a path up, and reports why if it means nothing.
    pub(super) fn find(&mut self, sort: Sort, path: &'a ast::Path, scope: Scope) -> Option<usize> {
        let found = self.search(sort, &path.names, scope);
        self.explained(found, &path.names, scope)
    }

    /// Looks up a namespace that has contents.
    pub(super) fn find_contents(&mut self, names: &'a [Word], scope: Scope) -> Option<NamespaceId> {
        let found = self.contents(names, scope);
        self.explained(found, names, scope)
    }

    /// The rule that `_` stands for in a namespace, unless it is the default.
    pub(super) fn spacing(&self, namespace: NamespaceId) -> Option<RuleId> {
        self.outward(namespace)
            .find_map(|space| self.spaces[space].members.get(&(Sort::Rule, "_")).copied())
    }

    fn outward(&self, namespace: NamespaceId) -> impl Iterator<Item = NamespaceId> {
        std::iter::successors(Some(namespace), |&space| self.spaces[space].outer)
    }

    fn contents(&mut self, names: &'a [Word], scope: Scope) -> Found<'a> {
        let space = self.search(Sort::Namespace, names, scope)?;
        self.enter(space, &names[names.len() - 1])
    }

    fn enter(&mut self, space: NamespaceId, name: &'a Word) -> Found<'a> {
        match (&mut self.glance, self.spaces[space].status) {
            (Some(glance), Status::Pending) => {
                (glance.is_partial, glance.pending) = (true, Some(space))
            }
            (Some(glance), Status::Making) => glance.is_partial = true,
            _ => self.make(space),
        }
        match self.spaces[space].status {
            Status::Ready => Ok(space),
            Status::Template => Err(Miss::Template(name)),
            Status::Broken => Err(Miss::Reported),
            Status::Pending | Status::Making => Err(Miss::Unknown(name, Sort::Namespace, None)),
        }
    }

    pub(super) fn search(&mut self, sort: Sort, names: &'a [Word], scope: Scope) -> Found<'a> {
        let sort_at = |index: usize| if index + 1 == names.len() { sort } else { Sort::Namespace };
        let mut found = self.unqualified(sort_at(0), &names[0], scope)?;
        for (index, name) in names.iter().enumerate().skip(1) {
            let space = self.enter(found, &names[index - 1])?;
            let member = self.spaces[space].members.get(&(sort_at(index), &name.text));
            found = *member.ok_or(Miss::Unknown(name, sort_at(index), Some(space)))?;
            self.mention(name, sort_at(index), found);
        }
        Ok(found)
    }

    fn unqualified(&mut self, sort: Sort, name: &'a Word, scope: Scope) -> Found<'a> {
        let mut doubtful = false;
        for space in self.visible(scope) {
            if let Some(found) = self.own(sort, name, space) {
                return found;
            }
            let used = self.used(space);
            doubtful |= used.contains(&None);
            let members =
                |used: NamespaceId| self.spaces[used].members.get(&(sort, &name.text)).copied();
            let mut hits = used.into_iter().flatten().filter_map(members);
            if let Some(first) = hits.next() {
                let second = hits.find(|&hit| hit != first);
                second.into_iter().chain([first]).for_each(|hit| self.mention(name, sort, hit));
                return second
                    .map_or(Ok(first), |second| Err(Miss::Ambiguous(name, sort, [first, second])));
            }
        }
        doubtful &= !self.glance.as_ref().is_some_and(|glance| glance.is_partial);
        Err(if doubtful { Miss::Reported } else { Miss::Unknown(name, sort, None) })
    }

    pub(super) fn visible(&self, scope: Scope) -> Vec<NamespaceId> {
        std::iter::once(scope.namespace)
            .chain(scope.block)
            .flat_map(|space| self.outward(space))
            .collect()
    }

    /// A member, parameter or alias of one namespace.
    fn own(&mut self, sort: Sort, name: &'a Word, space: NamespaceId) -> Option<Found<'a>> {
        let (here, key) = (&self.spaces[space], (space, &*name.text));
        if let Some(&member) = here.members.get(&(sort, key.1)) {
            self.mention(name, sort, member);
            return Some(Ok(member));
        }
        let parameter = self.blocks[here.block].parameters.iter().find(|it| it.text == name.text);
        let parameter = parameter.filter(|_| sort == Sort::Namespace);
        let (declared, path, scope) = match (parameter, here.arguments.get(key.1)) {
            (Some(parameter), Some(&(path, scope))) => (parameter, path, scope),
            // Only a survey resolves a namespace without its arguments.
            (Some(parameter), None) => {
                self.mentions.add(name.at, parameter.at);
                return Some(Err(Miss::Reported));
            }
            (None, _) => {
                let &(alias, path) = here.aliases.get(key.1)?;
                (alias, path, self.scope_of(space))
            }
        };
        if self.following.contains(&key) {
            return None;
        }
        self.following.push(key);
        let mut found = self.search(sort, &path.names, scope).ok().map(Ok);
        if found.is_none() && (parameter.is_some() || !self.names_something(path, scope, sort)) {
            found = Some(Err(Miss::Reported));
        }
        self.following.pop();
        if found.is_some() {
            self.mentions.add(name.at, declared.at);
        }
        found
    }

    /// Whether a path is the name of something other than the sort that has been `tried`.
    fn names_something(&mut self, path: &'a ast::Path, scope: Scope, tried: Sort) -> bool {
        // Within a chain of aliases the outermost asks, or the work would multiply at each.
        self.following.len() > 1
            || Sort::ALL
                .into_iter()
                .any(|sort| sort != tried && self.search(sort, &path.names, scope).is_ok())
    }

    /// The namespaces that a namespace is `using`; `None` for each that is unknown.
    pub(super) fn used(&mut self, space: NamespaceId) -> Vec<Option<NamespaceId>> {
        if self.spaces[space].used.is_none() {
            // A `using` does not see those beside it.
            self.spaces[space].used = Some(Vec::new());
            let scope = self.scope_of(space);
            let paths = self.spaces[space].usings.clone();
            let find = |path: &&'a ast::Path| match self.glance {
                Some(_) => self.contents(&path.names, scope).ok(),
                None => self.find_contents(&path.names, scope),
            };
            self.spaces[space].used = Some(paths.iter().map(find).collect());
            self.glance.iter_mut().for_each(|glance| glance.resolved.push(space));
        }
        self.spaces[space].used.clone().unwrap_or_default()
    }

    /// Reports every `using`, alias and argument that names nothing, whether it is needed or not.
    pub(super) fn check_usings(&mut self) {
        for space in 0..self.spaces.len() {
            self.used(space);
            for (path, scope) in self.spaces[space].arguments.clone().into_values() {
                self.find_contents(&path.names, scope);
            }
            let scope = self.scope_of(space);
            for (alias, (_, path)) in self.spaces[space].aliases.clone() {
                self.following.push((space, alias));
                if !self.names_something(path, scope, Sort::Rule) {
                    self.find(Sort::Rule, path, scope);
                }
                self.following.pop();
            }
        }
    }

    /// Notes what a name stands for.
    pub(super) fn mention(&mut self, name: &Word, sort: Sort, id: usize) {
        self.mentions.add(name.at, self.declared_at(sort, id));
    }

    /// Where something is declared.
    pub(super) fn declared_at(&self, sort: Sort, id: usize) -> Place {
        match sort {
            Sort::Namespace => {
                self.grammar.namespaces[id].path.last().map_or(Place::default(), |name| name.at)
            }
            Sort::Rule => self.grammar.rules[id].item.at,
            Sort::Tree => self.grammar.trees[id].at,
            Sort::Hook => self.grammar.hooks[id].item.at,
        }
    }

    /// What a path was found to mean. If that is nothing, it reports why.
    pub(super) fn explained(
        &mut self,
        found: Found<'a>,
        names: &'a [Word],
        scope: Scope,
    ) -> Option<usize> {
        if matches!(found, Err(Miss::Reported)) {
            self.unexplained.get_or_insert((&names[0], scope));
        }
        found.map_err(|miss| self.explain(miss, scope)).ok()
    }

    /// Reports a circle of names, in which each has left the error to the next.
    pub(super) fn check_explained(&mut self) {
        let is_all_read = !self.lost.anything && self.lost.names.is_empty();
        if let Some((name, scope)) = self.unexplained
            && is_all_read
            && !self.report.has_errors()
        {
            self.report
                .error(scope.place(name.at), format!("the meaning of `{}` depends on this declaration", name.text))
                .help("name the namespace by its whole path; a `using` does not see those beside it, nor an instance its own contents");
        }
    }

    fn explain(&mut self, miss: Miss<'a>, scope: Scope) {
        match miss {
            Miss::Reported => {}
            Miss::Unknown(name, ..) if self.lost.may_declare(&name.text) => {}
            Miss::Unknown(name, sort, within) => self.unknown(name, sort, within, scope),
            Miss::Template(name) => {
                let help = format!(
                    "make an instance with `namespace Name = {}<…>;` and use that",
                    name.text
                );
                self.report
                    .error(
                        scope.place(name.at),
                        format!("the namespace `{}` has parameters", name.text),
                    )
                    .help(help);
            }
            Miss::Ambiguous(name, sort, hits) => {
                let [first, second] = hits.map(|hit| self.declared_at(sort, hit));
                self.report
                    .error(scope.place(name.at), format!("`{}` is ambiguous", name.text))
                    .label(first, "one `using` brings this")
                    .label(second, "another brings this")
                    .help(format!(
                        "qualify the name, or pick one with `using {0} = Namespace.{0};`",
                        name.text
                    ));
            }
        }
    }
}
