//! `oopeg doc`

use crate::pages::{HOSTILE, assert_sound, between};
use crate::{LIST, Project};

/// Each rule with every construct is written as the page has to show it.
const RULES: [&str; 8] = [
    "Start <- _ Counts Looks Forms Pair<'a' Name, Name / 'x'> Many;",
    "Counts <- 'a'{3} 'b'{2,} ('c' _){2,5} 'd'? 'if'i { 'x', 'yy'i } ' \\t' $ .;",
    "Looks = &Name !'a' n:Name (Call ?: Expr <- Name '(' Call? ')' / Digit) ~[0-9]+~;",
    "Forms <- @push('#'*) @peek_slice(1..-1) @push_text('a') @scan @test(Name) @pop;",
    "Pair<A, B> == A (',' A)* B;",
    "Name <- [a-z]+ _;",
    "Digit : Expr <- [0-9];",
    "Many <- <Two> Many '+' Many | <Added> @reflect(Name) | 'x';",
];

fn page_of(grammar: &str) -> String {
    let project = Project::new();
    project.write("it.peg", grammar);
    let run = project.run("doc it.peg", "");
    assert_eq!(run.code, 0, "{}", run.err);
    assert_sound(&run.out);
    run.out
}

fn page_of_all() -> String {
    page_of(&format!("tree Expr; extern scan; extern test; {}", RULES.join("\n")))
}

#[track_caller]
fn section<'a>(page: &'a str, anchor: &str) -> &'a str {
    between(page, &format!("<section id=\"{anchor}\">"), "</section>")[0]
}

/// The HTML beside a title in a section.
#[track_caller]
fn row<'a>(page: &'a str, anchor: &str, title: &str) -> &'a str {
    between(section(page, anchor), &format!("<dt>{title}</dt>"), "</dd>")[0]
}

/// The texts between the tags.
fn texts(html: &str) -> Vec<String> {
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'")];
    let entities = entities.into_iter().chain([("&#x27;", "'"), ("&amp;", "&")]);
    let texts = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    let decoded =
        |text: &str| entities.clone().fold(text.into(), |it: String, (a, b)| it.replace(a, b));
    texts.filter(|text| !text.is_empty()).map(decoded).collect()
}

fn links(html: &str) -> Vec<&str> {
    between(html, "href=\"#", "\"")
}

#[track_caller]
fn diagram<'a>(page: &'a str, anchor: &str) -> &'a str {
    between(section(page, anchor), "<figure>", "</figure>")[0]
}

#[test]
fn the_source_of_a_rule_reads_as_it_is_written() {
    let page = page_of_all();
    for rule in RULES {
        let anchor = format!("rule-{}", rule.split([' ', '<']).next().unwrap());
        assert_eq!(texts(row(&page, &anchor, "Grammar")).concat(), rule);
    }
}

#[test]
fn every_construct_is_drawn() {
    let page = page_of_all();
    for (rule, labels) in [
        ("Start", "spacing;Counts;Looks;Forms;Pair<A, B>;A;a;Name;B;Name;x;Many"),
        ("Counts", "3 times;2 or more times;2 to 5 times;any case;longest of;␣\\t;$ commit"),
        ("Looks", "followed by;not;n:;Call <-;Digit;~[0-9]+~"),
        ("Forms", "@push;@peek_slice(1..-1);@push_text('a');@scan;@test;@pop"),
        ("Pair", "A;,;B"),
        ("Many", "| each that matches;<Two>;<Added>;@reflect"),
    ] {
        let drawn = texts(diagram(&page, &format!("rule-{rule}")));
        labels.split(';').for_each(|it| assert!(drawn.contains(&it.into()), "{it}: {drawn:?}"));
    }
}

#[test]
fn diagrams_types_members_and_users_are_links() {
    let page = page_of_all();
    assert_eq!(links(diagram(&page, "rule-Forms")), ["hook-scan", "hook-test", "rule-Name"]);
    assert_eq!(links(row(&page, "tree-Expr", "Members")), ["rule-Looks-Call", "rule-Digit"]);
    assert_eq!(links(row(&page, "rule-Digit", "Used by")), ["rule-Looks-Call"]);
    assert_eq!(links(row(&page, "hook-scan", "Used by")), ["rule-Forms"]);
    let call = row(&page, "rule-Looks-Call", "Rust");
    assert!(texts(call).concat().contains("pub name: super::Name,"), "{call}");
    assert_eq!(links(call), ["tree-Expr", "rule-Name", "tree-Expr"]);
}

#[test]
fn the_grammar_is_shown_after_imports_instances_and_edits() {
    let project = Project::new();
    let base = "/// Outer.\nnamespace Lib { namespace Of<E> { All <- E.Item+; } }
        namespace A { Item <- (Gone <- 'g') / (Kept = 'k'); }";
    project.write("lib/base.peg", base);
    let edits = "modify A { Item -= <Gone>; Item += ... / (Kept = 'new'); }";
    let main = format!("import 'base.peg'; namespace B = Lib.Of<A>; Item <- B.All; {edits}");
    project.write("src/main.peg", main);
    let page = project.run("doc src/main.peg -I lib", "").success();
    assert_sound(&page);
    let anchors = ["Item", "B.All", "A.Item", "A.Item-Kept", "A.Item-Kept-2"];
    assert_eq!(between(&page, "<section id=\"rule-", "\""), anchors);
    let source = |anchor| texts(row(&page, anchor, "Grammar")).concat();
    assert_eq!(source("rule-A.Item"), "Item <- (Kept = 'k') / (Kept = 'new');");
    assert_eq!(source("rule-B.All"), "All <- A.Item+;");
    assert_eq!(between(&page, "<h3>", "</h3>"), ["main.peg", "base.peg", "base.peg"]);
    assert!(page.contains("<p>Outer.</p>"));
    assert_eq!(project.run("doc ./src/main.peg -I ./lib/", "").success(), page);
}

#[test]
fn text_from_a_grammar_stays_text() {
    let page = page_of(&format!(
        "/// {HOSTILE}\n///\n/// a {HOSTILE} \0\x1b&#27;&#x202e; `<b>`
        /// ![pic](https://a.example/b.png)
        /// [a](javascript:f()) <javascript:f()> [b](#nowhere) [c](data:,x) [d][e] [Start] [Nope]
        /// [web](https://a.example/\"x)\n///\n/// [e]: JavaScript:f()
        #[expected('{HOSTILE}')]
        Start <- '{HOSTILE}\\0' [<\"&\x1b\u{202e}] ~{}\x07~ @push_text('{HOSTILE}');",
        HOSTILE.replace("()", "")
    ));
    let start = section(&page, "rule-Start");
    let docs = between(start, "</header>", "<figure>")[0];
    assert_eq!(between(docs, "href=\"", "\""), ["#rule-Start", "https://a.example/%22x"]);
    assert_eq!(texts(docs).concat().matches("<img src=x onerror=\"f()\">").count(), 2);
    assert!(docs.contains("<code>&lt;b&gt;</code>\npic"), "{docs}");
    assert!(texts(diagram(&page, "rule-Start")).contains(&(HOSTILE.replace(' ', "␣") + "\\u{0}")));
}

#[test]
fn long_rules_keep_to_the_width_of_the_page() {
    let words: Vec<String> = (0..200).map(|index| format!("'w{index}.'")).collect();
    let (list, sequence, class) = (words.join(", "), words.join(" "), "a-z".repeat(200));
    let page = page_of(&format!("List <- {{ {list} }}; Row <- {sequence}; Class <- [{class}];"));
    for (anchor, most_height) in [("rule-List", 2000), ("rule-Row", 2000), ("rule-Class", 200)] {
        let size = between(diagram(&page, anchor), "viewBox=\"0 0 ", "\"")[0];
        let size: Vec<u32> = size.split(' ').map(|it| it.parse().unwrap()).collect();
        assert!(size[0] <= 900 && size[1] <= most_height, "{anchor}: {size:?}");
    }
    assert!(texts(row(&page, "rule-Row", "Grammar")).concat().lines().all(|it| it.len() < 100));
}

#[test]
fn the_deepest_and_the_emptiest_grammars_have_pages() {
    let page = page_of(&format!("A <- {}'z'{};", "('a' / 'b' ".repeat(32), ")+".repeat(32)));
    assert_eq!(texts(diagram(&page, "rule-A")).len(), 65);
    assert!(!page_of("namespace Of<E> { A <- E.B; }").contains("<section"));
}

#[test]
fn only_a_generated_file_is_replaced_unasked_and_the_grammar_never() {
    let project = Project::new();
    project.write("main.peg", "import 'list.peg';");
    project.write("mine.html", "<!DOCTYPE html>\n<!-- mine -->");
    for target in ["main.peg", "./list.peg", "list.peg --force"] {
        project.run(&format!("doc main.peg -o {target}"), "").reports(2, "a file of the grammar");
    }
    assert_eq!(project.read("list.peg").unwrap(), LIST);
    project.run("doc main.peg -o mine.html", "").reports(2, "pass --force");
    assert_eq!(project.run("doc main.peg -o mine.html --force", "").success(), "");
    project.run("doc list.peg -o mine.html", "").success();
    assert_eq!(project.read("mine.html").unwrap(), project.run("doc list.peg", "").success());

    project.write("bad.peg", "Start <- Nope;");
    project.run("doc bad.peg -o new.html", "").reports(2, "`Nope`");
    assert_eq!(project.read("new.html"), None);
}
