//! Turns the pairs that `pest_meta` finds in a grammar into a [`Grammar`].
//!
//! Its own syntax tree has no places, and it panics on some mistakes, which are reported here.

use std::collections::HashMap;
use std::ops::Range;

use pest::error::{Error, InputLocation};
use pest_meta::parser::{self, Rule as Token};

use super::Report;
use super::syntax::{Count, Grammar, Kind, Modifier, Node, Rule, RuleId};

type Pair<'a> = pest::iterators::Pair<'a, Token>;

/// Levels of parentheses and operators.
const NESTING: usize = 100;

pub(super) fn read(text: &str, report: &mut Report) -> Option<Grammar> {
    let pairs = parser::parse(Token::grammar_rules, text).map_err(|error| vec![error]);
    let pairs = accepted(pairs, report)?;
    accepted(pest_meta::validator::validate_pairs(pairs.clone()), report)?;
    let parts = pairs.map(|pair| (place(&pair), pair.into_inner().collect::<Vec<_>>()));
    let definitions: Vec<_> = parts.filter(|(_, parts)| parts.len() > 1).collect();
    if definitions.is_empty() {
        return report.error(&(0..0), "this grammar has no rules", None);
    }
    let ids = definitions.iter().enumerate().map(|(id, (_, parts))| (parts[0].as_str(), id));
    let mut reader = Reader { ids: ids.collect(), has_extras: false, report };
    let rules: Vec<_> = definitions.iter().map(|(at, parts)| reader.rule(at, parts)).collect();
    Some(Grammar {
        rules: rules.into_iter().collect::<Option<_>>()?,
        has_extras: reader.has_extras,
    })
}

/// Reports pest's own errors.
pub(super) fn accepted<T>(result: Result<T, Vec<Error<Token>>>, report: &mut Report) -> Option<T> {
    let tell = |error: Error<Token>| {
        let error = error.renamed_rules(|token| match token {
            Token::sequence_operator => "`~`".into(),
            token => parser::rename_meta_rule(token).replace("_operator", ""),
        });
        let at = match error.location {
            InputLocation::Pos(start) => start..start,
            InputLocation::Span((start, end)) => start..end,
        };
        report.error::<()>(&at, &error.variant.message(), None);
    };
    result.map_err(|errors| errors.into_iter().for_each(tell)).ok()
}

fn place(pair: &Pair) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

struct Reader<'a, 'r> {
    ids: HashMap<&'a str, RuleId>,
    has_extras: bool,
    report: &'a mut Report<'r>,
}

impl Reader<'_, '_> {
    fn rule(&mut self, at: &Range<usize>, parts: &[Pair]) -> Option<Rule> {
        let modifier = match parts[2].as_rule() {
            Token::silent_modifier => Modifier::Silent,
            Token::atomic_modifier => Modifier::Atomic,
            Token::compound_atomic_modifier => Modifier::Compound,
            Token::non_atomic_modifier => Modifier::NonAtomic,
            _ => Modifier::None,
        };
        let body = self.expression(&parts[parts.len() - 2], 0)?;
        Some(Rule { name: parts[0].as_str().into(), modifier, body, at: at.clone() })
    }

    fn expression(&mut self, pair: &Pair, depth: usize) -> Option<Node> {
        let parts: Vec<_> = pair.clone().into_inner().collect();
        if depth > 0 && parts[0].as_rule() == Token::choice_operator {
            let message = "pest takes a leading `|` only at the start of a rule";
            return self.report.error(&place(&parts[0]), message, Some("remove it"));
        }
        let mut alternatives = Vec::new();
        for run in parts.split(|it| it.as_rule() == Token::choice_operator) {
            let terms = run.iter().filter(|it| it.as_rule() == Token::term);
            let items = terms.map(|term| self.term(term, depth)).collect::<Option<_>>()?;
            alternatives.extend(joined(items, Kind::Sequence));
        }
        joined(alternatives, Kind::Choice)
    }

    fn term(&mut self, pair: &Pair, depth: usize) -> Option<Node> {
        let is_mark = |it: &Pair| {
            use Token::{assignment_operator, closing_paren, opening_paren};
            matches!(it.as_rule(), assignment_operator | opening_paren | closing_paren)
        };
        let is_prefix = |it: &Pair| it.as_str().starts_with(['#', '&', '!']);
        let parts: Vec<_> = pair.clone().into_inner().filter(|it| !is_mark(it)).collect();
        let depth = depth + parts.len();
        if depth > NESTING {
            let message = format!("this nests deeper than the limit of {NESTING}");
            return self.report.error(&place(&parts[0]), &message, Some("move a part into a rule"));
        }
        let primary =
            parts.iter().position(|it| it.as_rule() == Token::expression || !is_prefix(it))?;
        let mut node = self.primary(&parts[primary], depth)?;
        for suffix in &parts[primary + 1..] {
            let at = place(pair).start..place(suffix).end;
            node = Node::new(Kind::Repeat(node.into(), self.count(suffix)?), at);
        }
        for prefix in parts[..primary].iter().rev() {
            let at = place(prefix).start..node.at.end;
            let kind = match prefix.as_str() {
                "&" => Kind::And(node.into()),
                "!" => Kind::Not(node.into()),
                tag => Kind::Tag(tag[1..].into(), node.into()),
            };
            self.has_extras |= matches!(kind, Kind::Tag(..));
            node = Node::new(kind, at);
        }
        Some(node)
    }

    fn primary(&mut self, pair: &Pair, depth: usize) -> Option<Node> {
        let parts: Vec<_> = pair.clone().into_inner().collect();
        let kind = match pair.as_rule() {
            Token::expression => return self.expression(pair, depth),
            Token::_push => Kind::Push(self.expression(&parts[1], depth)?.into()),
            Token::_push_literal => {
                self.has_extras = true;
                Kind::PushText(self.text(&parts[1])?)
            }
            Token::peek_slice => {
                let (low, high) = self.numbers(&parts, Token::range_operator)?;
                Kind::Slice(low, high)
            }
            Token::string => Kind::Text(self.text(pair)?),
            Token::insensitive_string if !pair.as_str().starts_with("^\"") => {
                let message = "pest takes what follows this `^` for a part of the text";
                return self.report.error(
                    &place(pair),
                    message,
                    Some("put the `^` next to the `\"`"),
                );
            }
            Token::insensitive_string => Kind::Caseless(self.text(&parts[0])?),
            Token::range => Kind::Range(self.text(&parts[0])?.pop()?, self.text(&parts[2])?.pop()?),
            _ => match self.ids.get(pair.as_str()) {
                Some(&rule) => Kind::Call(rule),
                None => Kind::Builtin(pair.as_str().into()),
            },
        };
        Some(Node::new(kind, place(pair)))
    }

    fn count(&mut self, pair: &Pair) -> Option<Count> {
        let parts: Vec<_> = pair.clone().into_inner().collect();
        let (min, max) = match pair.as_str() {
            "?" => (None, Some(1)),
            "*" => (None, None),
            "+" => (Some(1), None),
            _ => self.numbers::<u32>(&parts, Token::comma)?,
        };
        if max == Some(0) {
            return self.report.error(&place(pair), "cannot repeat 0 times", None);
        }
        // pest reads `{3,2}` as `{2}`.
        let min = min.unwrap_or(0).min(max.unwrap_or(u32::MAX));
        Some(Count { min, max, is_plus: pair.as_str() == "+", cap: None })
    }

    /// The numbers before and after a separator. Without one, they are the same.
    fn numbers<T: std::str::FromStr>(
        &mut self,
        parts: &[Pair],
        separator: Token,
    ) -> Option<(Option<T>, Option<T>)> {
        let mut number = |parts: Option<&[Pair]>| {
            let found =
                parts?.iter().find(|it| matches!(it.as_rule(), Token::number | Token::integer));
            let Some(pair) = found else { return Some(None) };
            let too_large = |_| self.report.error(&place(pair), "this number is too large", None);
            pair.as_str().parse().map_or_else(too_large, |number| Some(Some(number)))
        };
        let sides = || parts.split(|it| it.as_rule() == separator);
        Some((number(sides().next())?, number(sides().next_back())?))
    }

    /// What a string or a character stands for.
    fn text(&mut self, pair: &Pair) -> Option<String> {
        let quoted = pair.as_str();
        unescaped(&quoted[1..quoted.len() - 1])
            .or_else(|| self.report.error(&place(pair), "an escape in this is no character", None))
    }
}

/// A flat sequence or choice, or its only item.
pub(super) fn joined(nodes: Vec<Node>, kind: fn(Vec<Node>) -> Kind) -> Option<Node> {
    let at = nodes.first()?.at.start..nodes.last()?.at.end;
    let same = std::mem::discriminant(&kind(Vec::new()));
    let mut flat = Vec::new();
    for node in nodes {
        let is_same = std::mem::discriminant(&node.kind) == same;
        match node.kind {
            Kind::Sequence(items) | Kind::Choice(items) if is_same => flat.extend(items),
            _ => flat.push(node),
        }
    }
    if flat.len() == 1 { flat.pop() } else { Some(Node::new(kind(flat), at)) }
}

fn unescaped(mut rest: &str) -> Option<String> {
    let code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (letter, after) = escape.split_at_checked(1)?;
        let (c, after) = match letter {
            "n" => ('\n', after),
            "r" => ('\r', after),
            "t" => ('\t', after),
            "0" => ('\0', after),
            "x" => (code(after.get(..2)?)?, &after[2..]),
            "u" => after[1..].split_once('}').and_then(|(it, after)| Some((code(it)?, after)))?,
            _ => (letter.chars().next()?, after),
        };
        text.extend(plain.chars().chain([c]));
        rest = after;
    }
    Some(text + rest)
}
