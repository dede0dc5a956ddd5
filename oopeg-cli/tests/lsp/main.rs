//! `oopeg lsp`, spoken to as an editor speaks to it.

mod completion;
mod diagnostics;
mod editor;
mod half_written;
mod hover;
mod navigation;
mod outline;
mod positions;
mod rename;
mod session;

/// A grammar with every kind of name. `tokens.peg` means nothing without `main.peg`.
const MODULAR: [(&str, &str); 2] = [
    (
        "main.peg",
        "import \"parts/tokens.peg\";
/// A value.
tree Expr;
extern check;
using Tokens;
using Id = Tokens.Name;
Start <- _ Statement* Numbers.Items Names.Items;
Statement <- <Show> '!' Sum / <Skip> '?' / Block / Loop;
Block <- '{' (Label <- Id ':') Label? Many<Statement> '}';
Loop <- '*' @check(Id);
/// Adds.
Sum ?: Expr <- left:Sum '+' right:Number / Number;
Many<Item> == Item (',' Item)*;
namespace List<Element> { Items <- '[' Element.Item* ']'; }
namespace Digits { Item <- [0-9]; }
namespace Letters { Item <- [a-z]; }
namespace Numbers = List<Digits>;
namespace Names = List<Letters>;
modify Tokens {
    Value -= <Text>, <Name>;
    Value += <Flag> ... / '-';
    Value := ... / <Flag> 'off';
}
",
    ),
    (
        "parts/tokens.peg",
        "namespace Tokens {
    /// A name.
    Name <- [a-z]+ _;
    Number : Expr <- [0-9]+ _;
    Value <- <Text> '\"' / <Flag> 'on' / Name / Sum;
    #[private] Secret <- 's';
    _ = ' '*;
}
",
    ),
];
