//! The general rules of a grammar, as context-free productions over tokens of its program.

use crate::held::Held;
use crate::machine::Cull;

/// One place in a production. All productions stand in one list, each closed by its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A PEG expression, by its first instruction.
    Token(u32),
    /// A nonterminal.
    Rule(u32),
    /// `(hook, spacing)`: the start rule of what the hook makes of the symbol before. The token
    /// is the `_` that holds here.
    Start(u16, u32),
    /// The end of a production, with the tag that it picks for the enclosing node.
    End(Option<u16>),
    /// A literal of an extension, by its string.
    Literal(u32),
    /// The end of a production of an extension, with the string that names it.
    Added(u32),
}

/// One production of a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// Its first symbol.
    pub start: u32,
    /// The set of next bytes on which it can match, as long as the grammar is not extended.
    pub first: u32,
    /// The string by which an extension can remove it.
    pub name: u32,
}

/// Whether an extension may change a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// It may, and the nodes of added productions get this tag.
    Open(u16),
    /// It may not even name it.
    Hidden,
    /// It may name it. It is part of what is reflected.
    Reflected,
    /// It may name it. A token calls it too, and would not see the change.
    InToken,
    /// It may name it. Its callers have no place for an added node.
    Typed,
}

/// A rule, or a part of one.
#[derive(Clone, Copy, Debug)]
pub struct Nonterminal {
    /// The range of its alternatives.
    pub alternatives: (u32, u32),
    /// The string that is the qualified name of its rule.
    pub name: u32,
    /// Whether it is that rule rather than a part.
    pub is_rule: bool,
    /// The string that errors call it by, or zero.
    pub expected: u32,
    /// The tag of the node that it makes, unless a production picks one, and how that is culled.
    pub node: Option<(u16, Option<Cull>)>,
    /// The label of its nodes, or zero.
    pub label: u16,
    /// What extensions may do with it.
    pub access: Access,
    /// The nonterminal of `@reflect` of this rule, if there is one.
    pub reflected_by: Option<u32>,
}

/// All that Earley's algorithm needs besides the program.
#[derive(Clone, Debug)]
pub struct Cfg {
    /// The productions, one after another.
    pub symbols: Held<'static, Symbol>,
    /// What nonterminals index.
    pub alternatives: Held<'static, Alternative>,
    /// What `Symbol::Rule` indexes.
    pub rules: Held<'static, Nonterminal>,
    /// The tag of an added node that belongs to no tree-type.
    pub extension: u16,
}
