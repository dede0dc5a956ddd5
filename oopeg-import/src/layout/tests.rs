//! However a rule is broken into lines, OOPEG reads the same expression.

use oopeg_gen::Config;

use super::*;

fn rule(head: &str, body: Expr) -> Item {
    Item::Rule(Rule { head: head.into(), body, comment: Some("one\ntwo".into()), origin: None })
}

fn formatted(items: &[Item]) -> String {
    oopeg_gen::internal::format("", &lay_out(items).text).unwrap()
}

/// The grammar as OOPEG prints it, without comments.
fn reread(text: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Config::new().expand(&file).unwrap_or_else(|error| panic!("{text}\n{error:?}"))
}

/// An expression that consumes, drawn from `seed`: with comments, and the same without.
fn draw(seed: &mut u64, depth: u32) -> [Expr; 2] {
    *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
    let (pick, has_comment) = ((*seed >> 33) % if depth == 0 { 3 } else { 8 }, *seed >> 61 == 0);
    let mut parts = |count, join: fn(Vec<Expr>) -> Expr| {
        let parts: Vec<_> = (0..count).map(|_| draw(seed, depth - 1)).collect();
        [0, 1].map(|side| join(parts.iter().map(|it| it[side].clone()).collect()))
    };
    let [commented, plain] = match pick {
        0 => [(); 2].map(|()| Expr::atom("AnotherRule")),
        1 => [(); 2].map(|()| Expr::Literal("it's \"//\" \\ \n".into())),
        2 => [(); 2].map(|()| Expr::class(['\0'..='-', ']'..='^'], true)),
        3 => parts(3, Expr::Sequence),
        4 => parts(3, Expr::Choice),
        5 => parts(1, |it| it[0].clone().repeat(1, None)),
        6 => parts(1, |it| Expr::Form("push".into(), it[0].clone().into())),
        _ => parts(2, |it| Expr::Sequence(vec![Expr::Not(it[0].clone().into()), it[1].clone()])),
    };
    let comment = "/ a */ comment;\r\nof\rtwo lines".into();
    [if has_comment { Expr::Comment(comment, commented.into()) } else { commented }, plain]
}

#[test]
fn lines_and_comments_change_no_expression() {
    let (mut seed, mut items, mut plain) = (1, Vec::new(), String::new());
    for index in 0..100 {
        let [commented, body] = draw(&mut seed, 4);
        items.push(rule(&format!("R{index} <-"), commented));
        plain += &format!("R{index} <- {};\n", written(&body, Binding::Choice));
    }
    let text = formatted(&items);
    let [laid_out, plain] = [text, plain].map(|text| reread(&(text + "AnotherRule <- 'x';")));
    assert_eq!(laid_out, plain);
}

#[test]
fn a_choice_with_comments_lines_up() {
    let noted = |name| Expr::Comment("Why".into(), Expr::atom(name).into());
    let body = Expr::choice([noted("A"), noted("B"), Expr::atom("C")]);
    let items = vec![Item::Blank, rule("S <-", body), Item::Blank];
    let text = formatted(&[Item::Block { head: "namespace N".into(), items }]);
    let expected = "namespace N {
    S <-
         // Why
         A
         // Why
       / B
       / C; // one
    // two
}
";
    assert_eq!(text, expected);
}

#[test]
fn every_character_can_be_written() {
    let odd = ('\0'..='\u{A0}').chain(['\u{2028}', '\u{202E}', '\u{FEFF}', '\u{10FFFF}']);
    let none = Expr::Not(Expr::class([], false).into());
    let each = |c| [none.clone(), Expr::class([c..=c], false), Expr::Literal(c.into())];
    let body = Expr::sequence(odd.clone().flat_map(each).chain([Expr::class([], true)]));
    let comment = Item::Comment(odd.clone().collect());
    let grammar = Config::new().load_str(&lay_out(&[comment, rule("S <-", body)]).text).unwrap();
    let input: String = odd.flat_map(|c| [c, c]).chain(['x']).collect();
    grammar.parser("S").unwrap().parse_flat(&input).unwrap();
}
