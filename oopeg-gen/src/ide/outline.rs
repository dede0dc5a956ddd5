//! Lists what the declarations of a file declare, nested as they are written.

use oopeg_runtime::Span;

use super::salvage;
use crate::ast::{self, Declaration, DeclarationKind, Edit, Expr, ExprKind, RuleKind, Word};
use crate::files::FileId;
use crate::report::Report;

/// What a word is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    /// A namespace, an instance or a copy.
    Namespace,
    /// A rule that makes a node.
    Node,
    PassThrough,
    Macro,
    Tree,
    Hook,
    Alias,
    /// Of a macro or of a namespace.
    Parameter,
    /// The `<Name>` of an alternative.
    Alternative,
    /// A `modify` block, which declares no name.
    Modify,
    /// An edit, which declares none either.
    Edit,
    Keyword,
    /// A built-in `@` form, an attribute or a lint.
    BuiltIn,
}

/// A declaration, or a part of one that has a name.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// As written.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// How it starts, such as `Sum ?: Expr <-`.
    pub head: String,
    /// Its name.
    pub at: Span,
    /// All of it.
    pub whole: Span,
    /// What is declared inside it.
    pub children: Vec<Symbol>,
    pub(super) docs: Vec<String>,
    /// For an alias, the last name of what it stands for.
    pub(super) target: Option<Span>,
    /// Whether it is a rule whose expression could not be read.
    pub(super) is_broken: bool,
}

/// The symbols of a tidy text, which may be half written.
pub fn outline(text: &str) -> Vec<Symbol> {
    let syntax = salvage::read(FileId::default(), text, &mut Report::default());
    syntax.declarations.iter().filter_map(symbol).collect()
}

impl Symbol {
    fn new(name: &Word, kind: Kind, head: String, whole: Span) -> Self {
        let (at, name, children, docs) = (name.at.span, name.text.clone(), Vec::new(), Vec::new());
        let whole = whole.join(at);
        Self { name, kind, head, at, whole, children, docs, target: None, is_broken: false }
    }
}

pub(super) fn symbol(declaration: &Declaration) -> Option<Symbol> {
    let (whole, meta) = (declaration.at.span, &declaration.meta);
    let new = |name: &Word, kind, head| Symbol {
        docs: meta.docs.clone(),
        ..Symbol::new(name, kind, head, whole)
    };
    let inside = |body: &[Declaration]| body.iter().filter_map(symbol).collect::<Vec<_>>();
    let mut symbol = match &declaration.kind {
        DeclarationKind::Import(_) | DeclarationKind::Using { alias: None, .. } => return None,
        DeclarationKind::Namespace { path, parameters: names, body } => {
            let head = format!("namespace {}{}", path.text(), angled(names));
            let children = parameters(names).chain(inside(body)).collect();
            nested(path, Symbol { children, ..new(path.names.last()?, Kind::Namespace, head) })
        }
        DeclarationKind::Instance(ast::Instance { path, source, arguments }) => {
            let arguments: Vec<Word> = arguments.iter().map(as_word).collect();
            let head =
                format!("namespace {} = {}{}", path.text(), source.text(), angled(&arguments));
            nested(path, new(path.names.last()?, Kind::Namespace, head))
        }
        DeclarationKind::Using { alias: Some(alias), path } => Symbol {
            target: path.names.last().map(|name| name.at.span),
            ..new(alias, Kind::Alias, format!("using {} = {}", alias.text, path.text()))
        },
        DeclarationKind::Tree(name) => new(name, Kind::Tree, format!("tree {}", name.text)),
        DeclarationKind::Extern(name) => new(name, Kind::Hook, format!("extern {}", name.text)),
        DeclarationKind::Rule(written) => rule(written, &meta.docs, whole),
        DeclarationKind::Modify { target, body } => Symbol {
            children: inside(body),
            ..new(&as_word(target), Kind::Modify, format!("modify {}", target.text()))
        },
        DeclarationKind::Edit { rule, edit } => {
            let (operator, expr) = match edit {
                Edit::Add(expr) => ("+=", Some(expr)),
                Edit::Replace(expr) => (":=", Some(expr)),
                Edit::Remove(_) => ("-=", None),
            };
            let mut symbol = new(rule, Kind::Edit, format!("{} {operator}", rule.text));
            expr.into_iter().for_each(|expr| parts(expr, &mut symbol.children));
            symbol
        }
    };
    for attribute in &meta.attributes {
        symbol.whole = symbol.whole.join(attribute.at.span);
        attribute.arguments.iter().for_each(|expr| parts(expr, &mut symbol.children));
    }
    Some(symbol)
}

/// Puts the symbol for the last name of a path into namespaces for the others.
fn nested(path: &ast::Path, last: Symbol) -> Symbol {
    path.names.iter().rev().skip(1).take(crate::limits::NESTING).fold(last, |inner, name| {
        let head = format!("namespace {}", name.text);
        let outer = Symbol::new(name, Kind::Namespace, head, inner.whole);
        Symbol { children: vec![inner], ..outer }
    })
}

fn as_word(path: &ast::Path) -> Word {
    Word { text: path.text(), at: path.at }
}

fn angled(words: &[Word]) -> String {
    let names: Vec<&str> = words.iter().map(|word| &*word.text).collect();
    if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
}

fn parameters(names: &[Word]) -> impl Iterator<Item = Symbol> {
    names.iter().map(|name| Symbol::new(name, Kind::Parameter, name.text.clone(), name.at.span))
}

fn rule(rule: &ast::Rule, docs: &[String], whole: Span) -> Symbol {
    let (kind, arrow) = match &rule.kind {
        RuleKind::Node { tree: Some(tree), cullable } => {
            (Kind::Node, format!("{}: {} <-", if *cullable { "?" } else { "" }, tree.text()))
        }
        RuleKind::Node { tree: None, .. } => (Kind::Node, "<-".into()),
        RuleKind::PassThrough => (Kind::PassThrough, "=".into()),
        RuleKind::Macro => (Kind::Macro, "==".into()),
    };
    let head = format!("{}{} {arrow}", rule.name.text, angled(&rule.parameters));
    let mut children = parameters(&rule.parameters).collect();
    parts(&rule.body, &mut children);
    let (docs, is_broken) = (docs.into(), salvage::is_salvaged(&rule.body));
    Symbol { children, docs, is_broken, ..Symbol::new(&rule.name, kind, head, whole) }
}

/// Adds the inline rules and named alternatives of an expression.
fn parts(expr: &Expr, found: &mut Vec<Symbol>) {
    match &expr.kind {
        ExprKind::Inline { docs, rule: inline } => found.push(rule(inline, docs, expr.at.span)),
        ExprKind::Choice(alternatives) => {
            for ast::Alternative { name, expr, .. } in alternatives {
                // Before `...`, a name only points to an alternative.
                let Some(name) = name.as_ref().filter(|_| !expr.is_rest()) else {
                    parts(expr, found);
                    continue;
                };
                let head = format!("<{}>", name.text);
                let mut symbol = Symbol::new(name, Kind::Alternative, head, expr.at.span);
                parts(expr, &mut symbol.children);
                found.push(symbol);
            }
        }
        _ => expr.for_each_child(|child| parts(child, found)),
    }
}
