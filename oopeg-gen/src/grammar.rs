//! The resolved grammar: rules, tree-types and hooks by index, with places in the source.

use std::rc::Rc;

use oopeg_runtime::__private::{Dfa, StackOp};

pub(crate) use crate::ast::Bar;
use crate::ast::Word;
use crate::charset::{Bytes, CharSet};
use crate::files::Place;
use crate::graph::Graph;
use crate::report::Lint;

/// An index into [`Grammar::rules`].
pub(crate) type RuleId = usize;
/// An index into [`Grammar::trees`].
pub(crate) type TreeId = usize;
/// An index into [`Grammar::hooks`].
pub(crate) type HookId = usize;
/// An index into [`Grammar::namespaces`]. Zero is the outermost.
pub(crate) type NamespaceId = usize;

#[derive(Clone, Default)]
pub(crate) struct Grammar {
    pub(crate) namespaces: Vec<Namespace>,
    pub(crate) trees: Vec<Item>,
    pub(crate) hooks: Vec<Hook>,
    /// In order of declaration, the first file first; then the inline rules.
    pub(crate) rules: Vec<Rule>,
    /// What `@push_text` pushes. A program has these as its strings from the second on.
    pub(crate) texts: Vec<String>,
    /// Whether each rule is general. It is known once macros are expanded.
    pub(crate) general: Vec<bool>,
    pub(crate) reflective: Option<Reflective>,
    /// Whether an error has left a rule without its tree-type, or an edit unapplied.
    pub(crate) is_partial: bool,
}

/// What a grammar with `@reflect` is given besides its own declarations.
#[derive(Clone, Copy)]
pub(crate) struct Reflective {
    /// The node that added productions make.
    pub(crate) extension: RuleId,
    /// The enum of its children. It is no tree-type of the language, and has no members.
    pub(crate) any: TreeId,
}

#[derive(Clone)]
pub(crate) struct Namespace {
    /// The names from the outermost namespace down to this one.
    pub(crate) path: Vec<Word>,
    pub(crate) docs: Vec<String>,
}

/// What every named declaration has.
#[derive(Clone)]
pub(crate) struct Item {
    pub(crate) name: String,
    pub(crate) at: Place,
    pub(crate) namespace: NamespaceId,
    pub(crate) docs: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Hook {
    pub(crate) item: Item,
    /// Whether it is used as a terminal, and where that or the opposite first shows.
    pub(crate) scans: Option<(bool, Place)>,
    /// The rule whose trees it gets, if it is that of `@reflect`.
    pub(crate) reflects: Option<RuleId>,
}

impl Hook {
    pub(crate) fn is_terminal(&self) -> bool {
        self.scans.is_some_and(|(scans, _)| scans)
    }
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub(crate) item: Item,
    /// For an inline rule, the declaration that it stands in.
    pub(crate) owner: Option<RuleId>,
    pub(crate) kind: RuleKind,
    pub(crate) parameters: Vec<String>,
    pub(crate) attributes: Attributes,
    pub(crate) body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleKind {
    Node { tree: Option<TreeId>, cullable: bool },
    PassThrough,
    Macro,
}

#[derive(Clone, Default)]
pub(crate) struct Attributes {
    pub(crate) expected: Option<String>,
    pub(crate) recover: Option<Expr>,
    pub(crate) private: bool,
    pub(crate) memo: Memo,
    pub(crate) allowed: Vec<Lint>,
    /// The name in the edit that has replaced those of the declaration, if one has.
    pub(crate) edited_at: Option<Place>,
}

/// How a rule is to be memoized.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Memo {
    /// As the generator sees fit.
    #[default]
    Automatic,
    /// In a window of this many positions, or with zero at all of them.
    Always(u32),
    /// Not at all.
    Never,
}

#[derive(Clone)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) at: Place,
}

#[derive(Clone)]
pub(crate) enum ExprKind {
    Literal(Literal),
    List(Vec<Literal>),
    /// A class or `.`, and how it was written.
    Class(Rc<(CharSet, String)>),
    Regex(Rc<Regex>),
    Commit,
    Call(RuleId),
    /// `_`, around the call or macro that it stands for, or the default.
    Spacing(Box<Expr>),
    Optional(Box<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    And(Box<Expr>),
    Not(Box<Expr>),
    Label(Word, Box<Expr>),
    Sequence(Vec<Expr>),
    /// Once macros are expanded, there are at least two alternatives.
    Choice(Vec<Alternative>),
    Push(Box<Expr>),
    Stack(StackOp),
    Test(HookId, Box<Expr>),
    Scan(HookId),
    /// `@reflect`, with the `_` that holds there.
    Reflect {
        operand: Box<Expr>,
        spacing: Box<Expr>,
    },
    /// What a macro expanded to.
    Expansion(RuleId, Box<Expr>),
    /// A macro with its arguments, and a parameter. Expansion removes both.
    Macro(RuleId, Vec<Expr>),
    Parameter(usize),
    /// Stands for something whose error has been reported. Checks give it the benefit of the doubt.
    Invalid,
}

#[derive(Clone)]
pub(crate) struct Alternative {
    pub(crate) name: Option<Word>,
    pub(crate) bar: Bar,
    pub(crate) expr: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub(crate) text: String,
    /// Whether case is ignored.
    pub(crate) fold: bool,
}

/// What stands between these alternatives, with spaces around it.
pub(crate) fn separator(alternatives: &[Alternative]) -> &'static str {
    if alternatives.iter().any(|it| it.bar == Bar::Unordered) { " | " } else { " / " }
}

impl Literal {
    /// The characters that may stand in each place.
    pub(crate) fn sets(&self) -> impl Iterator<Item = CharSet> {
        self.text.chars().map(CharSet::one).map(|set| if self.fold { set.folded() } else { set })
    }
}

#[derive(Debug)]
pub(crate) struct Regex {
    /// As written, with its tildes.
    pub(crate) written: String,
    pub(crate) dfa: Dfa,
    /// The bytes that a match that is not empty can start with.
    pub(crate) first: Bytes,
    pub(crate) nullable: bool,
}

impl Grammar {
    /// A declaration's name, with its namespaces before it.
    pub(crate) fn qualified(&self, item: &Item) -> String {
        let path = self.namespaces[item.namespace].path.iter().map(|name| &*name.text);
        path.chain([&*item.name]).collect::<Vec<_>>().join(".")
    }

    /// The index that a text to be pushed has among the strings of a program.
    pub(crate) fn text_index(&mut self, text: String) -> u32 {
        let known = || self.texts.iter().position(|known| *known == text).map(|at| at + 1);
        let index = if text.is_empty() { Some(0) } else { known() };
        index.unwrap_or_else(|| {
            self.texts.push(text);
            self.texts.len()
        }) as u32
    }

    /// The text with that index.
    pub(crate) fn text(&self, index: u32) -> &str {
        index.checked_sub(1).map_or("", |at| &self.texts[at as usize])
    }

    /// Whether an expression has `|` or `@reflect`, or calls a general rule.
    pub(crate) fn is_general(&self, expr: &Expr) -> bool {
        crate::general::is_general(expr, &|id| self.general[id])
    }

    pub(crate) fn has_general_rules(&self) -> bool {
        self.callable().any(|(id, _)| self.general[id])
    }

    /// Whether this is the rule `Extension` that `@reflect` adds.
    pub(crate) fn is_extension(&self, id: RuleId) -> bool {
        self.reflective.is_some_and(|types| types.extension == id)
    }

    /// Whether this is the enum `AnyNode` that `@reflect` adds.
    pub(crate) fn is_any(&self, tree: TreeId) -> bool {
        self.reflective.is_some_and(|types| types.any == tree)
    }

    /// The rules that are not macros.
    pub(crate) fn callable(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter().enumerate().filter(|(_, rule)| rule.kind != RuleKind::Macro)
    }

    /// Which rules and macros each rule names. Its `#[recover]` expression counts.
    pub(crate) fn references(&self) -> Graph {
        Graph(
            self.rules
                .iter()
                .map(|rule| rule.exprs().flat_map(Expr::references).collect())
                .collect(),
        )
    }

    /// Which rules and macros each rule's own expression names.
    pub(crate) fn calls(&self) -> Graph {
        Graph(self.rules.iter().map(|rule| rule.body.references()).collect())
    }
}

impl Rule {
    pub(crate) fn tree(&self) -> Option<TreeId> {
        match self.kind {
            RuleKind::Node { tree, .. } => tree,
            _ => None,
        }
    }

    pub(crate) fn makes_node(&self) -> bool {
        matches!(self.kind, RuleKind::Node { .. })
    }

    /// The tree-type that the rule is culled to, if it is cullable.
    pub(crate) fn culls_to(&self) -> Option<TreeId> {
        self.tree().filter(|_| matches!(self.kind, RuleKind::Node { cullable: true, .. }))
    }

    /// The name before which its attributes stand.
    #[cfg(feature = "tools")]
    pub(crate) fn attributed_name(&self) -> Place {
        self.attributes.edited_at.unwrap_or(self.item.at)
    }

    /// Whether a parse may start from this rule.
    pub(crate) fn is_entry(&self) -> bool {
        self.kind != RuleKind::Macro
            && self.owner.is_none()
            && !self.attributes.private
            && self.item.name != "_"
    }

    /// The body, and the `#[recover]` expression if there is one.
    pub(crate) fn exprs(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.body).chain(&self.attributes.recover)
    }
}

/// Gives `$visit` each expression directly inside `$kind`, shared or mutable as that is.
macro_rules! each_child {
    ($kind:expr, $visit:ident) => {
        match $kind {
            ExprKind::Sequence(items) | ExprKind::Macro(_, items) => {
                items.into_iter().for_each($visit)
            }
            ExprKind::Choice(alternatives) => {
                for Alternative { expr, .. } in alternatives {
                    $visit(expr);
                }
            }
            ExprKind::Reflect { operand, spacing } => {
                $visit(operand);
                $visit(spacing);
            }
            ExprKind::Spacing(body)
            | ExprKind::Optional(body)
            | ExprKind::Repeat { body, .. }
            | ExprKind::And(body)
            | ExprKind::Not(body)
            | ExprKind::Label(_, body)
            | ExprKind::Push(body)
            | ExprKind::Test(_, body)
            | ExprKind::Expansion(_, body) => $visit(body),
            _ => {}
        }
    };
}

impl Expr {
    pub(crate) fn invalid(at: Place) -> Self {
        Self { kind: ExprKind::Invalid, at }
    }

    pub(crate) fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Self)) {
        each_child!(&self.kind, visit);
    }

    pub(crate) fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut Self)) {
        each_child!(&mut self.kind, visit);
    }

    /// Visits this expression and all inside it, outermost first.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// The rules and macros that it names.
    pub(crate) fn references(&self) -> Vec<RuleId> {
        let mut found = Vec::new();
        self.walk(&mut |expr| {
            if let ExprKind::Call(rule) | ExprKind::Macro(rule, _) | ExprKind::Expansion(rule, _) =
                expr.kind
            {
                found.push(rule);
            }
        });
        found
    }

    /// The expression without the labels and macros around it.
    pub(crate) fn bare(&self) -> &Self {
        match &self.kind {
            ExprKind::Label(_, body) | ExprKind::Expansion(_, body) => body.bare(),
            _ => self,
        }
    }

    /// The items of the sequence that this is, looking through labels, macros and parentheses.
    pub(crate) fn items(&self) -> Vec<&Self> {
        match &self.bare().kind {
            ExprKind::Sequence(items) => items.iter().flat_map(Self::items).collect(),
            _ => vec![self],
        }
    }

    /// The alternatives of the choice that this is, or itself.
    pub(crate) fn alternatives(&self) -> Vec<&Self> {
        match &self.bare().kind {
            ExprKind::Choice(alternatives) => {
                alternatives.iter().flat_map(|it| it.expr.alternatives()).collect()
            }
            _ => vec![self],
        }
    }

    /// The choice or literal list that a node with this body records.
    pub(crate) fn recorded_choice(&self) -> Option<&Self> {
        match &self.kind {
            ExprKind::Choice(_) | ExprKind::List(_) => Some(self),
            ExprKind::Sequence(items) => items.iter().find_map(Self::recorded_choice),
            ExprKind::Optional(body) | ExprKind::Label(_, body) | ExprKind::Expansion(_, body) => {
                body.recorded_choice()
            }
            _ => None,
        }
    }

    /// The number of alternatives in the recorded choice, or zero.
    pub(crate) fn recorded_count(&self) -> usize {
        match self.recorded_choice().map(|choice| &choice.kind) {
            Some(ExprKind::Choice(alternatives)) => alternatives.len(),
            Some(ExprKind::List(literals)) => literals.len(),
            _ => 0,
        }
    }
}
