//! A language whose sentences extend their own syntax.
//!
//! ```
//! use example_reflective::{Expr, Interpreter, Term};
//!
//! let text = r#"{{ gram <Expr> <Expr> ::= <Expr> "!" ; end_gram 3! }}"#;
//! let Term::Block(block) = Expr::parser(&mut Interpreter).parse(text)? else { unreachable!() };
//! assert_eq!(&text[block.extension.span], "3!");
//! # Ok::<(), oopeg_runtime::ParseError>(())
//! ```

use oopeg_runtime::general::{Production, Reflection};

oopeg_runtime::include_grammar!("reflective");

/// Gives a [`Gram`] its meaning.
#[derive(Clone, Copy, Debug)]
pub struct Interpreter;

impl Hooks for Interpreter {
    type Checkpoint = ();

    fn checkpoint(&self) {}

    fn rollback(&mut self, (): ()) {}

    fn reflect_gram(&self, gram: &Gram) -> Result<Reflection, String> {
        let reflection = Reflection::starting_at(&gram.start.text).at(gram.start.span);
        Ok(gram.prods.prods.iter().map(production).fold(reflection, Reflection::with))
    }
}

/// Spacing follows each literal, as it does each token of the grammar file.
fn production(prod: &Prod) -> Production {
    let empty = Production::of(&prod.rule.text).at(prod.rule.span);
    prod.rhs_items.items.iter().fold(empty, |production, item| match item {
        Item::Nonterm(name) => production.rule(&name.text).at(name.span),
        Item::QuotedString(string) => production.literal(string.text.trim_matches('"')).spacing(),
        Item::Refl(_) => production.reflect("Gram"),
    })
}
