//! Translates sets of characters, and texts that ignore case.

use std::ops::RangeInclusive;

use oopeg_gen::internal::escaped;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::model::Expr;

/// The members of a class, as they are to be written.
#[derive(Clone, Default)]
pub(super) struct Chars(Vec<String>);

impl Chars {
    pub(super) fn of(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let one = |c: &char| escaped(c.encode_utf8(&mut [0; 4]), "[]^-");
        let member = |range: RangeInclusive<char>| match range.start() == range.end() {
            true => one(range.start()),
            false => format!("{}-{}", one(range.start()), one(range.end())),
        };
        Self(ranges.into_iter().filter(|range| !range.is_empty()).map(member).collect())
    }

    /// One of pest's `ASCII…` rules.
    pub(super) fn ascii(name: &str) -> Option<Self> {
        let members: &[&str] = match name.strip_prefix("ASCII")? {
            "" => &["\\x00-\\x7F"],
            "_DIGIT" => &["0-9"],
            "_NONZERO_DIGIT" => &["1-9"],
            "_BIN_DIGIT" => &["0", "1"],
            "_OCT_DIGIT" => &["0-7"],
            "_HEX_DIGIT" => &["0-9", "a-f", "A-F"],
            "_ALPHA_LOWER" => &["a-z"],
            "_ALPHA_UPPER" => &["A-Z"],
            "_ALPHA" => &["a-z", "A-Z"],
            "_ALPHANUMERIC" => &["a-z", "A-Z", "0-9"],
            _ => return None,
        };
        Some(Self(members.iter().map(|&member| member.into()).collect()))
    }

    /// One of pest's Unicode rules, and the characters on which its tables and ours disagree.
    pub(super) fn unicode(name: &str) -> Option<(Self, ClassUnicode)> {
        let contains = pest::unicode::by_name(name)?;
        let mut ranges: Vec<(char, char)> = Vec::new();
        for c in ('\0'..=char::MAX).filter(|&c| contains(c)) {
            match ranges.last_mut() {
                Some((_, last)) if (*last..c).nth(1).is_none() => *last = c,
                _ => ranges.push((c, c)),
            }
        }
        let property = format!("\\p{{{}}}", title_case(name));
        let Ok(HirKind::Class(Class::Unicode(mut differences))) =
            regex_syntax::parse(&property).map(|hir| hir.into_kind())
        else {
            return Some((Self::of(ranges.iter().map(|it| it.0..=it.1)), ClassUnicode::empty()));
        };
        let theirs = ranges.iter().map(|it| ClassUnicodeRange::new(it.0, it.1));
        differences.symmetric_difference(&ClassUnicode::new(theirs));
        Some((Self(vec![property]), differences))
    }

    pub(super) fn union(mut self, other: Self) -> Self {
        for member in other.0 {
            if !self.0.contains(&member) {
                self.0.push(member);
            }
        }
        self
    }

    pub(super) fn class(&self, negated: bool) -> Expr {
        Expr::atom(match (self.0.concat(), negated) {
            (members, true) if members.is_empty() => ".".into(),
            (members, false) if members.is_empty() => "[^\\p{Any}]".into(),
            (members, true) => format!("[^{members}]"),
            (members, false) => format!("[{members}]"),
        })
    }
}

fn title_case(name: &str) -> String {
    let word = |word: &str| match word {
        "ID" | "IDS" | "XID" => word.into(),
        _ => word[..1].to_owned() + &word[1..].to_lowercase(),
    };
    name.split('_').map(word).collect::<Vec<_>>().join("_")
}

/// `^"text"`, which folds only ASCII. Our `i` also lets `k` match the Kelvin sign and `s` the long
/// s, and folds other scripts.
pub(super) fn caseless(text: &str) -> Expr {
    let folds_alike = |c: char| c.is_ascii() && !"KkSs".contains(c);
    if text.len() > 1
        && !text.chars().all(folds_alike)
        && text.chars().all(|c| c.is_ascii_graphic())
    {
        return Expr::atom(format!("~(?i-u){}~", regex_syntax::escape(text)));
    }
    let chars: Vec<char> = text.chars().collect();
    let runs = chars
        .chunk_by(|&a, &b| (folds_alike(a) && folds_alike(b)) || !(a.is_ascii() || b.is_ascii()));
    Expr::sequence(runs.map(|run| match (run, String::from_iter(run)) {
        (_, text) if !run.iter().any(char::is_ascii_alphabetic) => Expr::Literal(text),
        ([c], _) => Expr::atom(format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase())),
        (_, text) => Expr::atom(format!("'{}'i", escaped(&text, "'"))),
    }))
}
