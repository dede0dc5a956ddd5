//! Reads a grammar file without the formatter's help: with the engine and the grammar of grammars,
//! in which spacing is made a node.

use std::ops::Range;
use std::sync::LazyLock;

use oopeg_gen::Config;
use oopeg_runtime::engine::Grammar;

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let text = include_str!("../../../../oopeg-gen/src/syntax/oopeg.peg");
    let (rules, spacing) = text.split_once("\n_ ").unwrap();
    let spacing = spacing.trim_start().strip_prefix('=').unwrap();
    Config::new().load_str(&format!("{}\nGap <-{spacing}", rules.replace(" _", " Gap"))).unwrap()
});

/// Offsets count the bytes of tokens alone, but for those of `gaps`.
pub(crate) struct Reading {
    pub(crate) tokens: String,
    pub(crate) nodes: Vec<(String, Range<usize>)>,
    pub(crate) comments: Vec<(usize, String)>,
    /// Each place where spacing may stand, with the spacing that does.
    pub(crate) gaps: Vec<Range<usize>>,
}

impl Reading {
    pub(crate) fn new(text: &str) -> Self {
        let tree = GRAMMAR.parser("Start").unwrap().parse_flat(text).unwrap();
        let named = |name| tree.nodes().filter(move |node| node.name() == name);
        let mut gaps: Vec<_> = named("Gap").map(|node| node.span().range()).collect();
        gaps.sort_by_key(|gap| (gap.start, !gap.end));
        gaps.dedup_by(|next, gap| next.end == gap.end);

        let (mut tokens, mut offsets) = (String::new(), Vec::new());
        for gap in gaps.iter().chain([&(text.len()..text.len())]) {
            let token = &text[offsets.len()..gap.start];
            offsets.extend(tokens.len()..tokens.len() + token.len());
            tokens += token;
            offsets.resize(gap.end, tokens.len());
        }
        offsets.push(tokens.len());

        let offset = |at: u32| offsets[at as usize];
        let comments =
            named("Comment").map(|it| (offset(it.span().start), it.text().trim_end().into()));
        let nodes = tree.nodes().filter(|node| !matches!(node.name(), "Gap" | "Comment"));
        let nodes =
            nodes.map(|it| (it.name().into(), offset(it.span().start)..offset(it.span().end)));
        Self { nodes: nodes.collect(), comments: comments.collect(), tokens, gaps }
    }
}
