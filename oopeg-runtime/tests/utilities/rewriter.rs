//! Edits by span.

use oopeg_runtime::{RewriteError, Rewriter, Span};

#[test]
fn edits_apply_in_source_order_and_leave_the_rest_alone() {
    let mut rewriter = Rewriter::new("é\tb\r\nc");
    rewriter.replace(Span::new(6, 7), "").unwrap();
    rewriter.replace(Span::new(3, 4), "B").unwrap();
    rewriter.insert(4, ")").unwrap();
    rewriter.insert(3, "(").unwrap();
    rewriter.insert(3, "-").unwrap();
    rewriter.insert(7, "!").unwrap();
    assert_eq!(rewriter.finish(), "é\t(-B)\r\n!");
}

#[test]
fn a_span_that_is_no_part_of_the_text_is_refused() {
    let mut rewriter = Rewriter::new("éa");
    for span in [Span::new(1, 2), Span::new(3, 2), Span::new(2, 4)] {
        assert_eq!(rewriter.replace(span, "x"), Err(RewriteError::InvalidSpan(span)));
    }
    assert_eq!(rewriter.finish(), "éa");
}

#[test]
fn an_edit_is_refused_exactly_when_it_overlaps_one_that_stands() {
    let spans = || (0..=4).flat_map(|start| (start..=4).map(move |end| Span::new(start, end)));
    let triples = spans().flat_map(|a| spans().flat_map(move |b| spans().map(move |c| [a, b, c])));
    for edits in triples {
        let (mut rewriter, mut standing) = (Rewriter::new("abcd"), Vec::<Span>::new());
        for span in edits {
            let overlaps = standing.iter().any(|it| it.start < span.end && span.start < it.end);
            assert_eq!(rewriter.replace(span, "!").is_err(), overlaps, "{edits:?}");
            standing.extend((!overlaps).then_some(span));
        }
        let removed: usize = standing.iter().map(|span| span.len()).sum();
        assert_eq!(rewriter.finish().len(), 4 - removed + standing.len(), "{edits:?}");
    }
}
