//! Turns the declarations of all files into one [`Grammar`].
//!
//! Afterwards instances are made, names are indices and edits are applied; once
//! [`macros::expand`] has run, no macro is left either. What cannot be resolved is
//! reported and becomes `ExprKind::Invalid`, so later checks still run without
//! repeating the complaint.

mod advice;
mod attributes;
mod choices;
mod declare;
mod edits;
pub(crate) mod escapes;
mod exprs;
mod forms;
mod lookup;
pub(crate) mod macros;
mod namespaces;
mod regex;
mod sources;
#[cfg(feature = "tools")]
pub(crate) mod survey;
mod templates;
pub(crate) mod terminals;

pub(crate) use forms::FORMS;
#[cfg(feature = "tools")]
pub(crate) use {
    attributes::ATTRIBUTES, exprs::backward_bounds, lookup::Sort, templates::check_terminals,
};

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::ast;
use crate::files::{Files, OriginId, Place};
use crate::grammar::{Expr, Grammar, NamespaceId, Regex, RuleId, RuleKind};
use crate::load::{Lost, Syntax};
use crate::report::Report;
use namespaces::{Block, Space};
use sources::Glance;

struct Resolver<'a> {
    files: &'a mut Files,
    report: &'a mut Report,
    lost: Lost,
    blocks: Vec<Block<'a>>,
    spaces: Vec<Space<'a>>,
    /// Each instance or copy, its source, and its rank among the declarations.
    copies: Vec<(NamespaceId, NamespaceId, usize)>,
    /// The lookup of an instance's source, while that runs.
    glance: Option<Glance>,
    /// The sources that were found while instances around them were still to be made.
    glanced: Vec<(&'a ast::Path, Scope, NamespaceId)>,
    /// The first name that failed for a cause that is to be reported elsewhere.
    unexplained: Option<(&'a ast::Word, Scope)>,
    /// The aliases being followed, so that one does not find itself.
    following: Vec<(NamespaceId, &'a str)>,
    /// The inline rules of each declaration, by name.
    inlines: HashMap<RuleId, HashMap<&'a str, RuleId>>,
    /// Where the parameters of each rule are declared.
    parameters: Vec<Vec<Place>>,
    /// Each use of a rule by name, with where it is written.
    uses: Vec<(RuleId, Place, Scope)>,
    regexes: HashMap<&'a str, Option<Rc<Regex>>>,
    grammar: Grammar,
    mentions: Mentions,
}

/// Each name with the name in a declaration that it stands for, if a tool wants to know. A name
/// in a namespace with several instances may stand for several.
#[derive(Default)]
struct Mentions(Option<BTreeSet<(Place, Place)>>);

impl Mentions {
    fn add(&mut self, name: Place, declared: Place) {
        if let Some(mentions) = &mut self.0 {
            mentions.insert((name.as_written(), declared.as_written()));
        }
    }
}

/// Where text is written, which decides what its names mean.
#[derive(Clone, Copy)]
struct Scope {
    namespace: NamespaceId,
    /// In a `modify` block, the namespace that the block stands in.
    block: Option<NamespaceId>,
    origin: Option<OriginId>,
}

impl Scope {
    fn place(self, at: Place) -> Place {
        Place { origin: self.origin, ..at }
    }
}

/// A declaration, and its rank in the order in which edits apply.
#[derive(Clone, Copy)]
struct Ranked<'a> {
    declaration: &'a ast::Declaration,
    rank: usize,
}

pub(crate) fn resolve(syntax: &Syntax, files: &mut Files, report: &mut Report) -> Grammar {
    let mut resolver = Resolver::new(syntax, files, report);
    if !resolver.build_namespaces(&syntax.declarations) || !resolver.resolve_members() {
        return Grammar::default();
    }
    resolver.check_privacy();
    resolver.check_unused_templates();
    resolver.check_explained();
    drop_orphans(&mut resolver.grammar);
    inherit_allowed_lints(&mut resolver.grammar);
    resolver.grammar
}

impl<'a> Resolver<'a> {
    fn new(syntax: &Syntax, files: &'a mut Files, report: &'a mut Report) -> Self {
        Self {
            files,
            report,
            lost: syntax.lost.clone(),
            blocks: Vec::new(),
            spaces: Vec::new(),
            copies: Vec::new(),
            glance: None,
            glanced: Vec::new(),
            unexplained: None,
            following: Vec::new(),
            inlines: HashMap::new(),
            parameters: Vec::new(),
            uses: Vec::new(),
            regexes: HashMap::new(),
            grammar: Grammar::default(),
            mentions: Mentions::default(),
        }
    }

    /// Declares, defines and edits what the namespaces hold. Returns false if a limit was exceeded.
    fn resolve_members(&mut self) -> bool {
        let modifications = self.modifications();
        let Some(rules) = self.declare_members(&modifications) else { return false };
        self.check_usings();
        self.check_sources();
        self.define(&rules);
        for (body, scope) in modifications {
            body.iter().for_each(|declaration| self.edit(declaration, scope));
        }
        true
    }
}

/// Disables the inline rules whose last use an edit has removed.
fn drop_orphans(grammar: &mut Grammar) {
    let declared = (0..grammar.rules.len()).filter(|&id| grammar.rules[id].owner.is_none());
    let used = grammar.references().reachable(declared);
    for (rule, _) in grammar.rules.iter_mut().zip(used).filter(|&(_, used)| !used) {
        (rule.kind, rule.body) = (RuleKind::Macro, Expr::invalid(rule.body.at));
    }
}

/// Lets each inline rule allow what its declaration does, once edits have settled that.
fn inherit_allowed_lints(grammar: &mut Grammar) {
    for id in 0..grammar.rules.len() {
        if let Some(owner) = grammar.rules[id].owner {
            grammar.rules[id].attributes.allowed = grammar.rules[owner].attributes.allowed.clone();
        }
    }
}
