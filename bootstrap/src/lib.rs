//! Stage zero: reads the grammar of grammars with pest, so that the generator's
//! own parser can be rebuilt when it is missing or no longer compiles.

mod trim;

use oopeg_gen::internal::ast::{
    self, Declaration, DeclarationKind, Expr, ExprKind, FileId, Place, RuleKind, Word,
};
use oopeg_runtime::Span;
use pest::error::LineColLocation;

pub use trim::trim;

type Pair<'a> = pest::iterators::Pair<'a, &'a str>;

/// The folder of the grammar of grammars and of its parser.
pub const SYNTAX: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../oopeg-gen/src/syntax");

/// Generates the parser for a grammar that keeps to what stage zero reads.
///
/// # Errors
/// If the grammar has errors.
pub fn generate(grammar: &str) -> Result<String, oopeg_gen::Error> {
    Ok(oopeg_gen::internal::generate_from(grammar, &read)?.code)
}

fn read(file: FileId, text: &str) -> Result<Vec<Declaration>, String> {
    let (_, rules) = pest_meta::parse_and_optimize(include_str!("stage0.pest"))
        .map_err(|errors| errors[0].to_string())?;
    let vm = pest_vm::Vm::new(rules);
    let pairs = vm.parse("file", text).map_err(|error| {
        let (LineColLocation::Pos((line, column)) | LineColLocation::Span((line, column), _)) =
            error.line_col;
        format!("stage zero cannot read the grammar at {line}:{column}")
    })?;
    let declarations =
        pairs.flat_map(Pair::into_inner).filter(|pair| pair.as_rule() == "declaration");
    Ok(declarations.map(|pair| Reader { file }.declaration(pair)).collect())
}

#[derive(Clone, Copy)]
struct Reader {
    file: FileId,
}

fn parts(pair: Pair<'_>) -> Vec<Pair<'_>> {
    pair.into_inner().collect()
}

impl Reader {
    fn place(self, pair: &Pair<'_>) -> Place {
        Place::new(self.file, Span::new(pair.as_span().start() as u32, pair.as_span().end() as u32))
    }

    fn word(self, pair: &Pair<'_>) -> Word {
        Word { text: pair.as_str().into(), at: self.place(pair) }
    }

    fn path(self, pair: &Pair<'_>) -> ast::Path {
        ast::Path { names: vec![self.word(pair)], at: self.place(pair) }
    }

    fn declaration(self, pair: Pair<'_>) -> Declaration {
        let mut before = parts(pair);
        let (last, mut meta) = (before.remove(before.len() - 1), ast::Meta::default());
        for pair in before {
            let at = self.place(&pair);
            match &parts(pair.clone())[..] {
                [name, argument] => meta.attributes.push(ast::Attribute {
                    name: self.word(name),
                    arguments: vec![self.expr(argument.clone())],
                    number: None,
                    at,
                }),
                _ => meta.docs.extend(ast::doc_line(pair.as_str())),
            }
        }
        let at = self.place(&last);
        let kind = match last.as_rule() {
            "tree" => DeclarationKind::Tree(self.word(&parts(last)[0])),
            _ => DeclarationKind::Rule(self.rule(last)),
        };
        Declaration { meta, kind, at }
    }

    fn rule(self, pair: Pair<'_>) -> ast::Rule {
        let parts = parts(pair);
        let (member, arrow) = (&parts[1..parts.len() - 2], &parts[parts.len() - 2]);
        let kind = match arrow.as_str() {
            "=" => RuleKind::PassThrough,
            "==" => RuleKind::Macro,
            _ => RuleKind::Node {
                tree: member.last().map(|tree| self.path(tree)),
                cullable: member.len() == 2,
            },
        };
        ast::Rule {
            name: self.word(&parts[0]),
            parameters: Vec::new(),
            kind,
            body: self.expr(parts[parts.len() - 1].clone()),
        }
    }

    fn expr(self, pair: Pair<'_>) -> Expr {
        let parts = parts(pair.clone());
        let all = || parts.iter().map(|part| self.expr(part.clone()));
        let first = || Box::new(self.expr(parts[0].clone()));
        let kind = match (pair.as_rule(), parts.len()) {
            ("choice" | "sequence" | "suffixed", 1) => return *first(),
            ("choice", _) => ExprKind::Choice(
                all()
                    .map(|expr| ast::Alternative { name: None, bar: ast::Bar::Ordered, expr })
                    .collect(),
            ),
            ("sequence", _) => ExprKind::Sequence(all().collect()),
            ("suffixed", _) if parts[1].as_str() == "?" => ExprKind::Optional(first()),
            ("suffixed", _) => ExprKind::Repeat {
                body: first(),
                min: u32::from(parts[1].as_str() == "+"),
                max: None,
            },
            ("and", _) => ExprKind::And(first()),
            ("not", _) => ExprKind::Not(first()),
            ("list", _) => ExprKind::List {
                literals: parts.iter().map(|part| (self.word(part), false)).collect(),
                fold: false,
            },
            ("literal", _) => ExprKind::Literal { text: self.word(&pair), fold: false },
            ("class", _) => ExprKind::Class { text: self.word(&pair), fold: false },
            ("any", _) => ExprKind::Any,
            ("commit", _) => ExprKind::Commit,
            ("rule", _) => {
                ExprKind::Inline { docs: Vec::new(), rule: Box::new(self.rule(pair.clone())) }
            }
            _ => ExprKind::Reference { path: self.path(&pair), arguments: Vec::new() },
        };
        Expr { kind, at: self.place(&pair) }
    }
}
