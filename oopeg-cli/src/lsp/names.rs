//! Gathers the names that mean the same, over all the grammars that share their files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use oopeg_gen::internal::ide::{Index, Location};

use super::workspace::View;

/// Which names belong together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// What a name stands for, and all that stands for that.
    Uses,
    /// Also whatever else those stand for, as in other instances: all that must be spelled alike.
    Spelling,
}

#[derive(Default)]
pub(super) struct Related {
    pub(super) names: BTreeSet<Location>,
    /// The index of each grammar that has one of them, by the path of its root.
    pub(super) grammars: BTreeMap<PathBuf, Rc<Index>>,
    files: BTreeSet<Rc<Path>>,
}

pub(super) fn related(view: &View<'_>, name: Location, reach: Reach) -> Related {
    let mut related = Related { names: [name].into(), ..Related::default() };
    while related.follow(view, true) || (reach == Reach::Spelling && related.follow(view, false)) {}
    while related.follow(view, false) {}
    related
}

impl Related {
    /// Follows each link one step, to a declaration or from one. Says whether it has found more.
    fn follow(&mut self, view: &View<'_>, to_declarations: bool) -> bool {
        for name in self.names.iter().filter(|name| self.files.insert(name.file.clone())) {
            let roots = view.grammars(&name.file);
            self.grammars.extend(roots.iter().map(|root| (root.path.into(), view.index(root))));
        }
        let known = self.names.len();
        for (name, declared) in self.grammars.values().flat_map(|index| &index.links) {
            let (from, to) = if to_declarations { (name, declared) } else { (declared, name) };
            if self.names.contains(from) {
                self.names.insert(to.clone());
            }
        }
        self.names.len() > known
    }
}
