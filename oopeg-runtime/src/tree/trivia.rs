//! The nodes made inside `_`, such as comments.

use alloc::vec::Vec;

use crate::Span;
use crate::engine::program::Program;
use crate::machine::compact::Aside;

/// The nodes that a parse made inside `_`, in source order.
///
/// Ask for them with [`Parser::trivia`](crate::Parser::trivia). Where such nodes
/// nest, the list has the outermost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trivia<K = usize> {
    nodes: Vec<TriviaNode<K>>,
    /// The stretches of spacing, in order, with those that touch joined.
    gaps: Vec<Span>,
}

/// One node of [`Trivia`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TriviaNode<K = usize> {
    /// Which rule made the node.
    pub kind: K,
    /// The index of the alternative that the node recorded, if any.
    pub choice: Option<usize>,
    /// The input that the node matched.
    pub span: Span,
}

impl<K> Trivia<K> {
    pub(crate) fn new(mut aside: Aside, program: &Program, kind: fn(usize) -> K) -> Self {
        aside.nodes.sort_by_key(|record| (record.span.start, core::cmp::Reverse(record.span.end)));
        aside.nodes.dedup_by(|inner, outer| inner.span.start < outer.span.end);
        let nodes = aside.nodes.iter().map(|record| TriviaNode {
            kind: kind(program.kind_of(record.tag)),
            choice: program.choice_of(record.tag),
            span: record.span,
        });
        let mut gaps: Vec<Span> = Vec::new();
        for gap in aside.gaps {
            match gaps.last_mut() {
                Some(last) if last.end == gap.start => last.end = gap.end,
                _ => gaps.push(gap),
            }
        }
        Self { nodes: nodes.collect(), gaps }
    }

    /// All the nodes.
    pub fn nodes(&self) -> &[TriviaNode<K>] {
        &self.nodes
    }

    /// The nodes between the start of `span` and the token before it.
    pub fn before(&self, span: Span) -> &[TriviaNode<K>] {
        match self.gaps.get(self.gaps.partition_point(|gap| gap.end < span.start)) {
            Some(gap) if gap.start < span.start => self.within(Span::new(gap.start, span.start)),
            _ => &[],
        }
    }

    /// The nodes between the end of `span` and the token after it.
    pub fn after(&self, span: Span) -> &[TriviaNode<K>] {
        match self.gaps.get(self.gaps.partition_point(|gap| gap.end <= span.end)) {
            Some(gap) if gap.start <= span.end => self.within(Span::new(span.end, gap.end)),
            _ => &[],
        }
    }

    /// The nodes that lie wholly inside `span`.
    pub fn within(&self, span: Span) -> &[TriviaNode<K>] {
        let rest = &self.nodes[self.nodes.partition_point(|node| node.span.start < span.start)..];
        &rest[..rest.partition_point(|node| node.span.end <= span.end)]
    }
}
