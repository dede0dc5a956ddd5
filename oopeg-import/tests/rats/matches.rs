//! String matches, against their definition: run the operand, and compare its value.

use crate::{accepted, translate};

#[test]
fn a_match_compares_the_value_of_its_operand() {
    let inputs = ["if", "if ", "IF", "iffy", "if(", "<if>", "i"];
    for (word, expected) in [
        ("W = L ' '*; String L = [a-z]+", &["if", "if("][..]),
        ("W = L Gap; String L = [a-z]+", &["if", "if ", "if("]),
        ("W = void:'<' L void:'>' Gap; String L = [a-z]+", &["<if>"]),
        ("W = yyValue:L '(' Gap; String L = [a-z]+", &["if("]),
        ("W = V; String V = (\"iffy\" / \"if\") Gap", &["if", "if ", "if("]),
        ("W = \"i\" / \"if\"", &[]),
    ] {
        let text =
            translate(&format!("public void S = \"if\":W _*; String {word}; void Gap = ' '*;"));
        assert_eq!(accepted(&text, &inputs), expected, "{text}");
    }
}

#[test]
fn only_matches_ignore_case() {
    let text =
        translate("option ignoringCase; public void S = \"ask\":W \"x\"?; String W = [a-wA-W]+;");
    let inputs = ["ask", "ASKx", "ASKX", "a\u{17F}k", "aska"];
    assert_eq!(accepted(&text, &inputs), ["ask", "ASKx"], "{text}");
}

#[test]
fn a_computed_value_is_left_to_a_hook() {
    for word in ["l:L { yyValue = l.trim(); }", "(c:_ &{ good(c) })+"] {
        let text =
            translate(&format!("public void S = \"if\":W; String W = {word}; String L = _+;"));
        assert!(text.contains("@is_if(W)") && text.contains("extern is_if;"), "{text}");
    }
}

enum Pattern {
    Text(&'static str),
    Class(&'static str),
    Sequence(Box<[Pattern; 2]>),
    Choice(Box<[Pattern; 2]>),
    Suffix(Box<Pattern>, char),
    Prefix(char, Box<Pattern>),
}

impl Pattern {
    fn random(seed: &mut u64, depth: u32) -> Self {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let (kind, pick) = ((*seed >> 33) % if depth == 0 { 2 } else { 9 }, (*seed >> 50) as usize);
        let mut part = || Self::random(seed, depth - 1);
        match kind {
            0 => Self::Text(["a", "b", "ab", "aa", "aba"][pick % 5]),
            1 => Self::Class(["ab", "bc", "abc"][pick % 3]),
            2 | 3 => Self::Sequence([part(), part()].into()),
            4 | 5 => Self::Choice([part(), part()].into()),
            6 => Self::Suffix(part().into(), '?'),
            7 => Self::Prefix(['&', '!'][pick % 2], part().into()),
            _ => {
                let body = Self::Sequence([part(), Self::Class("ab")].into());
                Self::Suffix(body.into(), ['*', '+'][pick % 2])
            }
        }
    }

    fn written(&self) -> String {
        match self {
            Self::Text(text) => format!("\"{text}\""),
            Self::Class(members) => format!("[{members}]"),
            Self::Sequence(parts) => format!("({} {})", parts[0].written(), parts[1].written()),
            Self::Choice(parts) => format!("({} / {})", parts[0].written(), parts[1].written()),
            Self::Suffix(body, sign) => format!("({}{sign})", body.written()),
            Self::Prefix(sign, body) => format!("({sign}{})", body.written()),
        }
    }

    /// What is left of the input after a match.
    fn run<'a>(&self, input: &'a str) -> Option<&'a str> {
        match self {
            Self::Text(text) => input.strip_prefix(text),
            Self::Class(members) => input.strip_prefix(|c| members.contains(c)),
            Self::Sequence(parts) => parts[1].run(parts[0].run(input)?),
            Self::Choice(parts) => parts[0].run(input).or_else(|| parts[1].run(input)),
            Self::Suffix(body, '?') => body.run(input).or(Some(input)),
            Self::Suffix(body, sign) => {
                let last = std::iter::successors(body.run(input), |rest| body.run(rest)).last();
                last.or((*sign == '*').then_some(input))
            }
            Self::Prefix(sign, body) => {
                (body.run(input).is_some() == (*sign == '&')).then_some(input)
            }
        }
    }
}

#[test]
fn matches_on_random_operands_are_exact() {
    let longer = |texts: &Vec<String>| {
        Some(texts.iter().flat_map(|it| ["a", "b", "c"].map(|c| format!("{it}{c}"))).collect())
    };
    let texts = std::iter::successors(Some(vec![String::new()]), longer).take(6).flatten();
    let texts: Vec<String> = texts.collect();
    let inputs: Vec<&str> = texts.iter().map(String::as_str).collect();
    let (mut seed, mut guarded) = (1, 0);
    for round in 0..200 {
        let pattern = Pattern::random(&mut seed, 4);
        let value = |input: &'_ str| {
            pattern.run(input).map(|rest| input[..input.len() - rest.len()].to_owned())
        };
        let values: Vec<_> =
            inputs.iter().filter_map(|it| value(it)).filter(|it| it.len() < 4).collect();
        let wanted = values.get(round % (values.len() + 1)).map_or("ab", |it| it);
        let text = translate(&format!(
            "public void S = \"{wanted}\":W _*; String W = {};",
            pattern.written()
        ));
        let expected = inputs.iter().copied().filter(|it| value(it).as_deref() == Some(wanted));
        assert_eq!(accepted(&text, &inputs), expected.collect::<Vec<_>>(), "{text}");
        guarded += usize::from(text.lines().any(|it| it.contains("S =") && it.contains("' !")));
    }
    assert!(guarded > 15, "only {guarded} matches needed a guard");
}
