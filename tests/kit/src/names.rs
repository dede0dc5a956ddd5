//! Grammars whose names and sizes are chosen to upset generated code.

/// Rust's keywords, its prelude, and every name that OOPEG itself generates or uses.
const NAMES: &str = "as async await box break const continue crate do dyn else enum extern false fn for gen if impl in let \
    loop macro match mod move mut pub ref return self static struct super trait true try type union unsafe use where while yield \
    Option Some None Result Ok Err Vec String Clone Copy Debug Default Eq PartialEq Ord PartialOrd Hash From Into Send Sync Sized \
    Drop Iterator FromStr str bool usize u8 u16 core std alloc serde oopeg_runtime Boxed FlatTree Node NodeId Outcome ParseError \
    Parser Scan Span Text Visitor VisitorMut NodeKind Hooks ExprVisitor ExprEvaluator ExprEvaluatorWith Arg E H R Output Build Raw State \
    Range Kind id choice new parse pos p input other child index taken order rules program generated checkpoint rollback Alt0";

/// What the code of general rules uses.
const GENERAL_NAMES: [&str; 12] = [
    "String",
    "Option",
    "Some",
    "Result",
    "Vec",
    "Boxed",
    "Text",
    "Reflection",
    "Cfg",
    "Symbol",
    "Open",
    "Hooks",
];

/// The length of a chain of structs that rustc could not lay out. It shows clippy nothing new.
const CHAIN: usize = if cfg!(clippy) { 3 } else { 300 };

fn each(line: impl Fn(&str) -> String, separator: &str) -> String {
    NAMES.split(' ').map(line).collect::<Vec<_>>().join(separator)
}

/// The name and text of each grammar. All have a `Start`.
pub fn hostile_grammars() -> [(&'static str, String); 7] {
    let any = each(|name| name.into(), " / ");
    let expr = "tree Expr; Nested : Expr <- '(' Leaf? Nested* ')' ('a' / 'b')?; Leaf <- 'x'; extern spare; Hooked <- @spare;";
    [
        (
            "hostile_rules",
            format!(
                "{expr} Start <- ({any})*; {}",
                each(|name| format!("{name} <- '<{name}>' (Nested / Leaf)*;"), "\n")
            ),
        ),
        (
            "hostile_entries",
            format!(
                "{expr} Start <- (Pick <- {any})*; {}",
                each(|name| format!("{name} = '<{name}>' Nested;"), "\n")
            ),
        ),
        (
            "hostile_trees",
            format!(
                "{expr} Start <- Leaf; {}",
                each(|name| format!("tree {name}; Of_{name} : {name} <- 'x' Leaf;"), "\n")
            ),
        ),
        (
            "hostile_namespaces",
            format!(
                "{expr} Start <- Leaf; {}",
                each(|name| format!("namespace {name} {{ Only : Expr <- (In <- Leaf)*; }}"), "\n")
            ),
        ),
        (
            "hostile_labels",
            format!(
                "{expr} Start <- {}; Pick <- {}; Tested <- {}; {}",
                each(|name| format!("{name}:Leaf?"), " "),
                each(|name| format!("<{name}> '<{name}>'"), " / "),
                each(|name| format!("@{name}('')"), " "),
                each(|name| format!("extern {name};"), "\n"),
            ),
        ),
        (
            "hostile_reflection",
            format!(
                "{expr} tree Empty; Start <- @reflect(String) | @reflect(Option) | Nested | {}; {}
                 namespace Inner {{
                     Extension : Expr <- @reflect(String) | @reflect(AnyNode) | Extension '!';
                     AnyNode <- 'a'; String <- 's';
                 }}",
                GENERAL_NAMES.join(" | "),
                GENERAL_NAMES.map(|name| format!("{name} <- '<{name}>' Leaf?;")).join("\n")
            ),
        ),
        (
            "long_chain",
            format!(
                "Start <- L0; {} L{CHAIN} <- 'x';",
                (0..CHAIN).map(|n| format!("L{n} <- '-'? L{};", n + 1)).collect::<String>()
            ),
        ),
    ]
}
