//! The grammars of one parse: that of the file, and those that the input has made of it.
//!
//! A grammar is made once for each place at which its parent reflects, and known by its number.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::reflection::{Change, Part, Production, Reflection};
use crate::engine::cfg::{Access, Alternative, Cfg, Nonterminal, Symbol};
use crate::engine::program::Program;
use crate::{ErrorKind, Span};

/// The strings from this index on are those of extensions.
const FIRST_TEXT: u32 = 1 << 31;

/// An error that is not about syntax, and has a place of its own.
pub(super) struct Refusal {
    pub(super) kind: ErrorKind,
    pub(super) span: Span,
    pub(super) message: String,
}

fn unsound(span: Span, message: String) -> Refusal {
    Refusal { kind: ErrorKind::BadExtension, span, message }
}

/// How a grammar differs from that of the file.
#[derive(Clone, Default)]
struct Grammar {
    /// All the productions of each rule that has changed.
    productions: BTreeMap<u32, Vec<Alternative>>,
    /// The rules that are new, by the string of their name.
    rules: BTreeMap<u32, u32>,
    /// One more than the latest position at which it had an item.
    awake: u32,
}

#[derive(Default)]
pub(super) struct Syntax {
    pub(super) symbols: Vec<Symbol>,
    pub(super) rules: Vec<Nonterminal>,
    grammars: Vec<Grammar>,
    texts: Vec<String>,
    text_indices: BTreeMap<String, u32>,
    /// How much extensions have added. It counts towards the limit of the chart.
    pub(super) size: usize,
    /// That limit. An extension that passes it is left unfinished, as the parse then ends.
    pub(super) limit: usize,
}

impl Syntax {
    pub(super) fn reset(&mut self, cfg: &Cfg, limit: usize) {
        let (symbols, rules) = (cfg.symbols.to_vec(), cfg.rules.to_vec());
        let grammars = alloc::vec![Grammar::default()];
        *self = Self { symbols, rules, grammars, limit, ..Self::default() };
    }

    pub(super) fn string<'s>(&'s self, program: &'s Program, index: u32) -> &'s str {
        index
            .checked_sub(FIRST_TEXT)
            .map_or_else(|| program.string(index), |at| &self.texts[at as usize])
    }

    /// The name of a nonterminal's rule, without its namespaces.
    pub(super) fn name<'s>(&'s self, program: &'s Program, rule: u32) -> &'s str {
        let index = self.rules[rule as usize].name;
        let name = self.string(program, index);
        name.rsplit_once('.').filter(|_| index < FIRST_TEXT).map_or(name, |(_, last)| last)
    }

    /// Notes that a grammar has an item at a position, and says whether that is its first there.
    #[inline]
    pub(super) fn wakes(&mut self, grammar: u32, pos: u32) -> bool {
        core::mem::replace(&mut self.grammars[grammar as usize].awake, pos + 1) != pos + 1
    }

    #[inline]
    pub(super) fn alternatives<'s>(
        &'s self,
        cfg: &'s Cfg,
        rule: u32,
        grammar: u32,
    ) -> &'s [Alternative] {
        let (from, to) = self.rules[rule as usize].alternatives;
        let changed = self.grammars[grammar as usize].productions.get(&rule);
        changed.map_or(&cfg.alternatives[from as usize..to as usize], |changed| changed)
    }

    /// Makes a grammar, and returns its start rule and its number.
    pub(super) fn extend(
        &mut self,
        (cfg, program): (&Cfg, &Program),
        parent: u32,
        reflection: &Reflection,
        spacing: u32,
        span: Span,
    ) -> Result<(u32, u32), Refusal> {
        let grammar = Grammar { awake: 0, ..self.grammars[parent as usize].clone() };
        self.size += grammar.productions.values().map(|list| list.len() + 1).sum::<usize>();
        let mut editor = Editor { syntax: self, cfg, program, grammar, spacing };
        for (change, at) in &reflection.changes {
            if let Change::Add(production) = change {
                editor.declare(&production.rule, production.rule_at.or(*at).unwrap_or(span))?;
            }
        }
        for (change, at) in &reflection.changes {
            match change {
                _ if editor.syntax.size > editor.syntax.limit => break,
                Change::Add(production) => editor.add(production, at.unwrap_or(span))?,
                Change::Remove { rule, name } => editor.remove(rule, name, at.unwrap_or(span))?,
            }
        }
        let start = editor.rule(&reflection.start, reflection.start_at.unwrap_or(span))?;
        let grammar = editor.grammar;
        self.grammars.push(grammar);
        Ok((start, self.grammars.len() as u32 - 1))
    }

    fn text(&mut self, text: &str) -> u32 {
        self.text_indices.get(text).copied().unwrap_or_else(|| {
            let index = FIRST_TEXT + self.texts.len() as u32;
            self.texts.push(text.into());
            self.text_indices.insert(text.into(), index);
            index
        })
    }
}

struct Editor<'e> {
    syntax: &'e mut Syntax,
    cfg: &'e Cfg,
    program: &'e Program,
    grammar: Grammar,
    spacing: u32,
}

impl Editor<'_> {
    fn find(&self, name: &str, at: Span) -> Result<Option<u32>, Refusal> {
        let added = self.syntax.text_indices.get(name).and_then(|it| self.grammar.rules.get(it));
        let full = |rule: &u32| self.program.string(self.cfg.rules[*rule as usize].name);
        let fits = |rule: &u32| {
            let path = full(rule).strip_suffix(name);
            self.cfg.rules[*rule as usize].access != Access::Hidden
                && path.is_some_and(|path| path.is_empty() || path.ends_with('.'))
        };
        let fitting: Vec<u32> = (0..self.cfg.rules.len() as u32).filter(fits).collect();
        match (added.or(fitting.iter().find(|rule| full(rule) == name)), &fitting[..]) {
            (Some(&rule), _) | (None, &[rule]) => Ok(Some(rule)),
            (None, [first, second, ..]) => {
                Err(unsound(at, format!("`{name}` may be `{}` or `{}`", full(first), full(second))))
            }
            (None, []) => Ok(None),
        }
    }

    fn rule(&self, name: &str, at: Span) -> Result<u32, Refusal> {
        let unknown = || unsound(at, format!("there is no rule `{}`", name.escape_debug()));
        self.find(name, at)?.ok_or_else(unknown)
    }

    /// Makes a rule of a name that is new.
    fn declare(&mut self, name: &str, at: Span) -> Result<(), Refusal> {
        if self.find(name, at)?.is_none() {
            let name = self.syntax.text(name);
            self.grammar.rules.insert(name, self.syntax.rules.len() as u32);
            self.syntax.rules.push(Nonterminal {
                alternatives: (0, 0),
                name,
                is_rule: true,
                expected: 0,
                node: None,
                label: 0,
                access: Access::Open(self.cfg.extension),
                reflected_by: None,
            });
        }
        Ok(())
    }

    /// Takes the productions of a rule out of the grammar, if they may be changed.
    fn take(&mut self, name: &str, at: Span) -> Result<(u32, Vec<Alternative>), Refusal> {
        let rule = self.rule(name, at)?;
        let why = match self.syntax.rules[rule as usize].access {
            Access::Open(_) => {
                let unchanged = || self.syntax.alternatives(self.cfg, rule, 0).to_vec();
                return Ok((
                    rule,
                    self.grammar.productions.remove(&rule).unwrap_or_else(unchanged),
                ));
            }
            Access::Reflected => "extensions are written with it",
            Access::InToken => "it is part of a token",
            Access::Typed | Access::Hidden => {
                "the tree has no place for another kind of node there"
            }
        };
        Err(unsound(at, format!("an extension cannot change `{name}`, as {why}")))
    }

    fn add(&mut self, production: &Production, at: Span) -> Result<(), Refusal> {
        let (rule, mut list) = self.take(&production.rule, production.rule_at.unwrap_or(at))?;
        let symbols =
            production.parts.iter().map(|(part, own)| self.symbol(part, own.unwrap_or(at)));
        let mut symbols: Vec<Symbol> = symbols.collect::<Result<_, _>>()?;
        let name = self.syntax.text(&production.name);
        symbols.push(Symbol::Added(name));
        // Comparing is work too, so a flood of productions ends at the limit.
        self.syntax.size += symbols.len() + list.len() / 64;
        let is_same =
            |it: &Alternative| self.syntax.symbols[it.start as usize..].starts_with(&symbols);
        if !list.iter().any(is_same) {
            list.push(Alternative { start: self.syntax.symbols.len() as u32, first: 0, name });
            self.syntax.symbols.extend(symbols);
        }
        self.grammar.productions.insert(rule, list);
        Ok(())
    }

    fn symbol(&mut self, part: &Part, at: Span) -> Result<Symbol, Refusal> {
        Ok(match part {
            Part::Rule(name) => Symbol::Rule(self.rule(name, at)?),
            Part::Literal(text) => Symbol::Literal(self.syntax.text(text)),
            Part::Spacing => Symbol::Token(self.spacing),
            Part::Reflect(name) => {
                let reflecting = self.syntax.rules[self.rule(name, at)? as usize].reflected_by;
                let message = || format!("no hook reflects `{}`", name.escape_debug());
                Symbol::Rule(reflecting.ok_or_else(|| unsound(at, message()))?)
            }
        })
    }

    fn remove(&mut self, rule_name: &str, name: &str, at: Span) -> Result<(), Refusal> {
        let (rule, mut list) = self.take(rule_name, at)?;
        let before = list.len();
        self.syntax.size += before / 64;
        list.retain(|it| name.is_empty() || self.syntax.string(self.program, it.name) != name);
        if list.len() == before {
            let (rule, name) = (rule_name.escape_debug(), name.escape_debug());
            return Err(unsound(at, format!("`{rule}` has no production `{name}`")));
        }
        self.grammar.productions.insert(rule, list);
        Ok(())
    }
}
