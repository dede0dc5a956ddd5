//! Compiles a regular expression to the table that the runtime walks.

use std::collections::HashMap;

use oopeg_runtime::__private::Dfa;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use crate::ast::Word;
use crate::charset::Bytes;
use crate::grammar::Regex;
use crate::limits;
use crate::report::Report;

pub(super) fn compile(word: &Word, report: &mut Report) -> Option<Regex> {
    // The `regex` crate reads `\~` as a tilde too, so the text needs no change.
    let hir = match regex_syntax::parse(&word.text[1..word.text.len() - 1]) {
        Ok(hir) => hir,
        Err(error) => {
            let (at, why) = match &error {
                regex_syntax::Error::Parse(error) => (Some(error.span()), error.kind().to_string()),
                regex_syntax::Error::Translate(error) => {
                    (Some(error.span()), error.kind().to_string())
                }
                _ => (None, error.to_string()),
            };
            let at =
                at.map_or(word.at, |span| word.at.part(span.start.offset + 1, span.end.offset + 1));
            report.error(at, format!("invalid regular expression: {why}")).help(
                "text between tildes has the syntax of the `regex` crate; a sequence needs no `~`",
            );
            return None;
        }
    };
    if hir.properties().look_set().contains_word_unicode() {
        report
            .error(word.at, "a regular expression cannot use a Unicode word boundary")
            .help("write `(?-u:\\b)` for an ASCII one, or follow the expression with `![\\p{XID_Continue}]`");
        return None;
    }
    let Some(dfa) = automaton(&hir) else {
        let message = format!(
            "this regular expression needs more than the limit of {} KiB",
            limits::REGEX_BYTES / 1024
        );
        report
            .error(word.at, message)
            .help("split it up, or write its counted repetitions in the grammar, as `e{100}`");
        return None;
    };
    let start = &dfa.next[dfa.stride..2 * dfa.stride];
    let leads_on = |byte: &u8| {
        let state = usize::from(start[usize::from(dfa.columns[usize::from(*byte)])] / 2);
        dfa.next[state * dfa.stride..][..dfa.stride].iter().any(|&step| step != 0)
    };
    let first =
        (0..=255).filter(leads_on).fold(Bytes::NONE, |bytes, byte| bytes | Bytes::one(byte));
    let nullable = start.iter().any(|step| step & 1 == 1);
    Some(Regex { written: word.text.clone(), first: first & Bytes::LEADS, nullable, dfa })
}

fn automaton(hir: &Hir) -> Option<Dfa> {
    let limit = Some(limits::REGEX_BYTES);
    let nfa_config =
        thompson::Config::new().which_captures(thompson::WhichCaptures::None).nfa_size_limit(limit);
    let nfa = thompson::Compiler::new().configure(nfa_config).build_from_hir(hir).ok()?;
    let config = dense::Config::new()
        .match_kind(MatchKind::LeftmostFirst)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(limit)
        .determinize_size_limit(limit);
    let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;

    let columns: Vec<u8> = (0..=255).map(|byte| dfa.byte_classes().get(byte)).collect();
    let mut samples: Vec<u8> = (0..=255).collect();
    samples.dedup_by_key(|byte| columns[usize::from(*byte)]);
    let mut states = vec![dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?];
    let mut numbers = HashMap::from([(states[0], 1)]);
    let mut next = vec![0; samples.len() + 1];
    let mut done = 0;
    while let Some(&state) = states.get(done) {
        done += 1;
        for target in samples.iter().map(|&byte| dfa.next_state(state, byte)) {
            let number = if dfa.is_dead_state(target) {
                0
            } else {
                *numbers.entry(target).or_insert_with(|| {
                    states.push(target);
                    states.len()
                })
            };
            next.push(u16::try_from(number * 2 + usize::from(dfa.is_match_state(target))).ok()?);
        }
        next.push(dfa.is_match_state(dfa.next_eoi_state(state)).into());
    }
    Some(Dfa { columns: columns.into(), stride: samples.len() + 1, next: next.into() })
}
