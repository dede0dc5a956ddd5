//! Finds the namespace that an instance is made from.
//!
//! The way there may lead past a `using` of an instance that is not made yet, or of this very one.
//! So the lookup is only a [`Glance`], which does without those, and is repeated once all are made.

use super::lookup::Sort;
use super::{Resolver, Scope};
use crate::ast::Path;
use crate::grammar::NamespaceId;

/// What a lookup has met while instances are still to be made. It makes none itself.
#[derive(Default)]
pub(super) struct Glance {
    /// Whether it had to do without the contents of an instance.
    pub(super) is_partial: bool,
    /// The latest such instance that can be made now.
    pub(super) pending: Option<NamespaceId>,
    /// The namespaces whose `using`s it has resolved, which holds only for this glance.
    pub(super) resolved: Vec<NamespaceId>,
}

impl<'a> Resolver<'a> {
    /// Looks the source up, and makes other instances only if it is not found without them.
    pub(super) fn find_source(&mut self, path: &'a Path, scope: Scope) -> Option<NamespaceId> {
        loop {
            self.glance = Some(Glance::default());
            let found = self.search(Sort::Namespace, &path.names, scope);
            let Glance { is_partial, pending, resolved } = self.glance.take()?;
            resolved.into_iter().for_each(|space| self.spaces[space].used = None);
            match (found, pending) {
                (Ok(source), _) => {
                    self.glanced.extend(is_partial.then_some((path, scope, source)));
                    return Some(source);
                }
                (Err(_), Some(space)) => self.make(space),
                (found, None) => return self.explained(found, &path.names, scope),
            }
        }
    }

    /// Reports the sources whose names mean something else now that all instances are made.
    pub(super) fn check_sources(&mut self) {
        for (path, scope, source) in std::mem::take(&mut self.glanced) {
            let other = self.find(Sort::Namespace, path, scope).filter(|&other| other != source);
            let Some(other) = other else { continue };
            let [source, other] = [source, other].map(|it| self.declared_at(Sort::Namespace, it));
            self.report
                .error(scope.place(path.at), format!("`{}` is ambiguous", path.text()))
                .label(source, "it may mean this")
                .label(other, "the `using` of an instance brings this")
                .help("qualify the name, or rename one of them");
        }
    }
}
