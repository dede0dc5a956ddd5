//! A grammar as the naive interpreter sees it. It shares nothing with the generator but its text.

#![allow(missing_docs)]

use std::fmt;

#[derive(Clone, Debug)]
pub struct Grammar {
    /// Rule `n` is called `Rn`. A parse starts from the first, which makes a node.
    pub rules: Vec<Rule>,
    pub spacing: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub attributes: &'static str,
    pub kind: Kind,
    pub body: Expr,
}

/// Tree-types are `T0` and `T1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Member(usize),
    Cullable(usize),
    PassThrough,
}

impl Kind {
    pub fn tree(self) -> Option<usize> {
        if let Self::Member(tree) | Self::Cullable(tree) = self { Some(tree) } else { None }
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    Literal(&'static str),
    Folded(&'static str),
    List(Vec<&'static str>),
    /// The members, and whether the class is negated.
    Class(&'static str, bool),
    Any,
    /// `~a+b?|c~`
    Regex,
    Call(usize),
    Spacing,
    Commit,
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// With `|`.
    Union(Vec<Expr>),
    Optional(Box<Expr>),
    Repeat(Box<Expr>, u32, Option<u32>),
    And(Box<Expr>),
    Not(Box<Expr>),
    Label(String, Box<Expr>),
    Push(Box<Expr>),
    /// A form that has no expression, as written after its `@`.
    Stack(&'static str),
    /// `toggle` or `known`.
    Test(&'static str, Box<Expr>),
    /// `@counted`
    Scan,
}

impl Grammar {
    /// Whether each rule has `|`, or reaches one that does.
    pub fn general_rules(&self) -> Vec<bool> {
        let round = |general: Vec<bool>, _| {
            self.rules.iter().map(|rule| rule.body.is_general(&general)).collect()
        };
        self.rules.iter().fold(vec![false; self.rules.len()], round)
    }
}

impl Expr {
    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(all) | Self::Choice(all) | Self::Union(all) => all,
            Self::Optional(body)
            | Self::Repeat(body, ..)
            | Self::And(body)
            | Self::Not(body)
            | Self::Label(_, body)
            | Self::Push(body)
            | Self::Test(_, body) => std::slice::from_mut(body),
            _ => &mut [],
        }
    }

    pub fn is_general(&self, rules: &[bool]) -> bool {
        match self {
            Self::Union(_) => true,
            Self::Call(rule) => rules[*rule],
            _ => self.clone().children_mut().iter().any(|child| child.is_general(rules)),
        }
    }
}

fn joined<T: fmt::Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "'{text}'"),
            Self::Folded(text) => write!(f, "'{text}'i"),
            Self::List(texts) => write!(f, "{{'{}'}}", joined(texts, "', '")),
            Self::Class(members, negated) => {
                write!(f, "[{}{members}]", if *negated { "^" } else { "" })
            }
            Self::Any => write!(f, "."),
            Self::Regex => write!(f, "~a+b?|c~"),
            Self::Call(rule) => write!(f, "R{rule}"),
            Self::Spacing => write!(f, "_"),
            Self::Commit => write!(f, "$"),
            Self::Sequence(items) => write!(f, "({})", joined(items, " ")),
            Self::Choice(alternatives) => write!(f, "({})", joined(alternatives, " / ")),
            Self::Union(alternatives) => write!(f, "({})", joined(alternatives, " | ")),
            Self::Optional(body) => write!(f, "({body}?)"),
            Self::Repeat(body, min, max) => write!(f, "({body}{{{min},{}}})", joined(*max, "")),
            Self::And(body) => write!(f, "(&{body})"),
            Self::Not(body) => write!(f, "(!{body})"),
            Self::Label(label, body) => write!(f, "({label}:{body})"),
            Self::Push(body) => write!(f, "@push({body})"),
            Self::Stack(form) => write!(f, "@{form}"),
            Self::Test(hook, body) => write!(f, "@{hook}({body})"),
            Self::Scan => write!(f, "@counted"),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "tree T0; tree T1; extern toggle; extern known; extern counted;")?;
        for (index, Rule { attributes, kind, body }) in self.rules.iter().enumerate() {
            let arrow = match kind {
                Kind::Plain => "<-".into(),
                Kind::Member(tree) => format!(": T{tree} <-"),
                Kind::Cullable(tree) => format!("?: T{tree} <-"),
                Kind::PassThrough => "=".into(),
            };
            writeln!(f, "{attributes}R{index} {arrow} {body};")?;
        }
        if let Some(spacing) = &self.spacing {
            writeln!(f, "_ = {spacing};")?;
        }
        // This fixes the form of each hook, and gives every grammar a rule that takes hooks.
        writeln!(f, "Hooked = R0 (@toggle('') @known('') @counted){{0}};")
    }
}
