//! Input that extends its grammar. `grammars/reflective.peg` shows the notation.

mod limits;
mod passes;
mod refusals;
mod scopes;

use oopeg_runtime::general::{Production, Reflection};
use oopeg_runtime::{Checkpoint, ParseError, SymbolTable};
use oopeg_tests::reflective::meta::{Add, Change, Gram, Part};
use oopeg_tests::reflective::{Hooks, Start, short};

#[derive(Default)]
struct Names(SymbolTable);

impl Hooks for Names {
    type Checkpoint = Checkpoint;

    fn checkpoint(&self) -> Checkpoint {
        self.0.checkpoint()
    }

    fn rollback(&mut self, to: Checkpoint) {
        self.0.rollback(to);
    }

    fn declare(&mut self, text: &str) -> bool {
        self.0.define(text, ());
        true
    }

    fn is_declared(&mut self, text: &str) -> bool {
        self.0.contains(text)
    }

    fn reflect_gram(&self, gram: &Gram) -> Result<Reflection, String> {
        let start = Reflection::starting_at(&gram.start.text).at(gram.start.span);
        gram.changes.iter().try_fold(start, |reflection, change| match change {
            Change::Add(add) => Ok(reflection.with(production(add))),
            Change::Remove(it) => Ok(reflection.without(&it.rule.text, &it.name.text).at(it.span)),
            Change::Unclear(_) => Err("it is unclear".into()),
        })
    }

    /// The answer depends on the state, which has to be that of the operator's place.
    fn reflect_operator(&self, operator: &short::Operator) -> Result<Reflection, String> {
        match self.0.contains("plain") {
            true => Err("`plain` forbids operators".into()),
            false => Ok(infix(&operator.text)),
        }
    }
}

fn infix(operator: &str) -> Reflection {
    let left = Production::of("Sum").named("Binary").rule("Sum");
    Reflection::starting_at("Sum").with(left.literal(operator).spacing().rule("Atom"))
}

fn production(add: &Add) -> Production {
    let empty = Production::of(&add.rule.text).at(add.rule.span).named(&add.name.text);
    add.parts.iter().fold(empty, |so_far, part| match part {
        Part::Word(word) => so_far.rule(&word.text).at(word.span),
        Part::Quoted(quoted) => so_far.literal(quoted.text.trim_matches('\'')).spacing(),
        Part::Again(again) => so_far.reflect(&again.rule.text).at(again.span),
    })
}

fn parse(text: &str) -> Result<Start, ParseError> {
    Start::parser(&mut Names::default()).parse(text)
}
