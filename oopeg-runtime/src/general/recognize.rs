//! Earley's algorithm, with Leo's optimisation and with reflection.
//!
//! Tokens are PEG expressions, which the engine matches, so they have any length and may change
//! the context. A place is therefore a position and a context, and each is part of an item.

use alloc::collections::BinaryHeap;
use alloc::format;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::chart::{COMPLETE, Call, Chart, NONE, Node};
use super::seen::Seen;
use super::syntax::Refusal;
use super::{Limits, unfold};
use crate::engine::cfg::{Cfg, Symbol};
use crate::engine::failures::Want;
use crate::engine::vm::Vm;
use crate::fault::Fault;
use crate::machine::Context;
use crate::{ErrorKind, Span};

/// What a key of [`Seen`] is for, in its highest bits. Nodes have zero.
const CALL: u32 = 1 << 30;
const TOKEN: u32 = 2 << 30;
const CHANGES: u32 = 3 << 30;
/// An observer hears again of this many levels of a right recursion, each time that it ends anew.
const LEVELS_RETOLD: usize = 16;

/// An item whose token has matched up to a later position.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Scanned {
    end: u32,
    item: u32,
    context: Context,
}

pub(super) struct Recognizer<'r, 'v, 'a> {
    vm: &'r mut Vm<'v, 'a>,
    cfg: &'r Cfg,
    chart: &'r mut Chart,
    limits: Limits,
    pos: u32,
    seen: Seen,
    /// The results of the tokens that have been tried here.
    tokens: Vec<Option<(u32, Context)>>,
    /// For each item that has made contexts here, in whichever context it was, how many.
    changes: Vec<usize>,
    scanned: BinaryHeap<Reverse<Scanned>>,
    /// The items here that have matched what is to be reflected.
    reflecting: Vec<u32>,
    /// How many grammars have items here.
    alive: usize,
    /// The completions of the start rule that end farthest on.
    matches: Vec<u32>,
    /// The extension that was refused last, and where it ended.
    refusal: Option<(Refusal, u32)>,
}

/// How a parse by general rules ends, unless it is by a fault.
pub(super) enum Verdict {
    Match(usize),
    None,
    /// The parse got no further than an extension that is unsound.
    Refused(Refusal),
}

pub(super) fn recognize(
    vm: &mut Vm<'_, '_>,
    (cfg, rule): (&Cfg, u32),
    chart: &mut Chart,
    limits: Limits,
    whole: bool,
) -> Verdict {
    chart.calls.clear();
    chart.nodes.clear();
    chart.families.clear();
    chart.syntax.reset(cfg, limits.entries(vm.state.text));
    let mut recognizer = Recognizer {
        vm,
        cfg,
        chart,
        limits,
        pos: 0,
        seen: Seen::new(),
        tokens: Vec::new(),
        changes: Vec::new(),
        scanned: BinaryHeap::new(),
        reflecting: Vec::new(),
        alive: 0,
        matches: Vec::new(),
        refusal: None,
    };
    recognizer.predict(Call::new(rule, 0, 0, Context::INITIAL));
    recognizer.run();
    recognizer.verdict(whole)
}

/// The end of the longest match of a nonterminal, for a tool that observes the parse.
pub(crate) fn longest_match(
    vm: &mut Vm<'_, '_>,
    start: (&Cfg, u32),
    max_chart: Option<usize>,
) -> Option<usize> {
    let limits = Limits { chart: max_chart, ..Limits::DEFAULT };
    match recognize(vm, start, &mut Chart::default(), limits, false) {
        Verdict::Match(end) => Some(end),
        _ => None,
    }
}

impl Recognizer<'_, '_, '_> {
    fn run(&mut self) -> Option<()> {
        let (limit, mut next) = (self.limits.entries(self.vm.state.text), 0);
        loop {
            while next < self.chart.nodes.len() {
                self.step(next as u32);
                next += 1;
                self.check(limit)?;
            }
            // Only now is every reading known of what is reflected.
            if let Some(item) = self.reflecting.pop() {
                let grammar = self.reflect(item);
                next = self.chart.nodes.len();
                if let Some((rule, grammar)) = grammar {
                    self.wait(item, rule, grammar);
                }
                self.check(limit)?;
            } else {
                self.move_on()?;
            }
        }
    }

    #[inline]
    fn check(&mut self, limit: usize) -> Option<()> {
        let state = &mut *self.vm.state;
        state.steps += 1;
        let fault = match () {
            () if self.chart.entries() > limit => Fault::ChartFull { limit },
            () if self.alive > self.limits.grammars => Fault::TooManyGrammars,
            () if state.steps > state.max_steps => Fault::TooManySteps,
            () => return state.fault.is_none().then_some(()),
        };
        state.abort(fault, self.pos as usize).map(drop)
    }

    /// Goes to the nearest position that a token has reached.
    fn move_on(&mut self) -> Option<()> {
        (self.pos, self.alive) = (self.scanned.peek()?.0.end, 0);
        self.seen.clear();
        self.tokens.clear();
        self.changes.clear();
        while self.scanned.peek().is_some_and(|next| next.0.end == self.pos) {
            let Scanned { item, context, .. } = self.scanned.pop()?.0;
            self.advance(item, NONE, context);
        }
        Some(())
    }

    fn verdict(self, whole: bool) -> Verdict {
        self.chart.reached = self.pos;
        let first = self.matches.first().map(|&completion| self.chart.node(completion));
        match first {
            Some(Node { end, context, .. })
                if !whole || end as usize == self.vm.state.text.len() =>
            {
                self.chart.root = self.chart.add_node(COMPLETE, 0, end, context);
                self.matches
                    .iter()
                    .for_each(|&it| self.chart.add_family(self.chart.root, NONE, it));
                self.vm.state.set_context(context);
                return Verdict::Match(end as usize);
            }
            Some(Node { end, .. }) => self.vm.want(end as usize, Want::End),
            None => {}
        }
        let refusal = self.refusal.filter(|&(_, end)| end == self.pos);
        refusal.map_or(Verdict::None, |(refusal, _)| Verdict::Refused(refusal))
    }

    #[inline]
    fn step(&mut self, id: u32) {
        let node = self.chart.node(id);
        let grammar = self.chart.call(node.call).grammar;
        self.alive += usize::from(self.chart.syntax.wakes(grammar, self.pos));
        if node.symbol == COMPLETE {
            return self.complete(id, node);
        }
        match self.chart.symbol(node.symbol) {
            Symbol::Rule(rule) => self.wait(id, rule, grammar),
            Symbol::Token(entry) => {
                let end = self.token(entry, node);
                if let Some((end, context)) = end
                    && end == self.pos
                    && context != node.context
                {
                    self.count_change(node, context);
                }
                self.shift(id, end);
            }
            Symbol::Literal(text) => {
                let end = self.literal(text, node);
                self.shift(id, end.map(|end| (end, node.context)));
            }
            Symbol::Start(..) => self.reflecting.push(id),
            Symbol::End(_) | Symbol::Added(_) => {
                if self.vm.is_observed() {
                    let start = self.chart.call(node.call).pos as usize;
                    self.vm.tell_derivation(node.symbol, start..self.pos as usize);
                }
                self.add(COMPLETE, node.call, node.context, (id, NONE))
            }
        }
    }

    /// Gives a family to a node here, which is made if it is new.
    #[inline]
    fn add(&mut self, symbol: u32, call: u32, context: Context, (left, right): (u32, u32)) {
        let (key, fresh) = ([symbol, call, context.stack, context.hooks], self.chart.nodes.len());
        let known = self.seen.get_or_insert(key, fresh as u32);
        let node = known.unwrap_or_else(|| self.chart.add_node(symbol, call, self.pos, context));
        self.chart.add_family(node, left, right);
    }

    /// Moves an item over its next symbol, which has matched up to here.
    #[inline]
    fn advance(&mut self, item: u32, completion: u32, context: Context) {
        let Node { symbol, call, .. } = self.chart.node(item);
        self.add(symbol + 1, call, context, (item, completion));
    }

    #[inline]
    fn shift(&mut self, item: u32, end: Option<(u32, Context)>) {
        match end {
            Some((end, context)) if end == self.pos => self.advance(item, NONE, context),
            Some((end, context)) => self.scanned.push(Reverse(Scanned { end, item, context })),
            None => {}
        }
    }

    /// The name that errors give in place of what an item wants here, or zero.
    #[inline]
    fn speaker(&self, item: &Node) -> u32 {
        let call = self.chart.call(item.call);
        if call.pos == self.pos { call.speaker } else { 0 }
    }

    fn token(&mut self, entry: u32, item: Node) -> Option<(u32, Context)> {
        let speaker = self.speaker(&item);
        let key = [TOKEN | entry, speaker, item.context.stack, item.context.hooks];
        if let Some(known) = self.seen.get_or_insert(key, self.tokens.len() as u32) {
            return self.tokens[known as usize];
        }
        self.vm.state.set_context(item.context);
        let end = self.vm.try_token(entry, self.pos as usize, speaker);
        let result = end.map(|end| (end as u32, self.vm.state.context()));
        self.tokens.push(result);
        result
    }

    /// Ends the parse if an item keeps making contexts without consuming input, as one on a cycle
    /// does. Returns to earlier contexts are not counted, since those run out.
    #[cold]
    fn count_change(&mut self, item: Node, after: Context) {
        if after.stack <= item.context.stack && after.hooks <= item.context.hooks {
            return;
        }
        let key = [CHANGES, item.symbol, self.chart.call(item.call).pos, 0];
        let index = self.seen.get_or_insert(key, self.changes.len() as u32).unwrap_or_else(|| {
            self.changes.push(0);
            self.changes.len() as u32 - 1
        });
        self.changes[index as usize] += 1;
        let limit = self.limits.contexts(self.vm.state.text);
        if self.changes[index as usize] > limit {
            self.vm.state.abort(Fault::TooManyContexts { limit }, self.pos as usize);
        }
    }

    fn literal(&mut self, text: u32, item: Node) -> Option<u32> {
        let (pos, speaker) = (self.pos as usize, self.speaker(&item));
        let text = self.chart.syntax.string(self.vm.program, text);
        if self.vm.state.continues(pos, text.as_bytes()) {
            return Some((pos + text.len()) as u32);
        }
        if self.vm.gathers_at(pos) {
            self.vm.want(
                pos,
                if speaker == 0 { Want::Text(text.into()) } else { Want::Name(speaker) },
            );
        }
        None
    }

    /// Lets an item wait for a rule here.
    #[inline]
    fn wait(&mut self, id: u32, rule: u32, grammar: u32) {
        let item = self.chart.node(id);
        let key = [CALL | rule, grammar, item.context.stack, item.context.hooks];
        let fresh = self.chart.calls.len() as u32;
        // The start rule is known by its number, not by a key.
        let is_start = self.pos == 0 && (rule, grammar) == (self.chart.call(0).rule, 0);
        let known = match is_start && item.context == Context::INITIAL {
            true => Some(0),
            false => self.seen.get_or_insert(key, fresh),
        };
        if known.is_none() {
            let outer = self.chart.call(item.call);
            let nests = outer.pos < self.pos && !self.chart.is_last(&item);
            let mut call = Call::new(rule, grammar, self.pos, item.context);
            (call.depth, call.speaker) = (outer.depth + u32::from(nests), self.speaker(&item));
            self.predict(call);
        }
        let call = &mut self.chart.calls[known.unwrap_or(fresh) as usize];
        let (earlier, mut empty) = (core::mem::replace(&mut call.waiters, id), call.empties);
        self.chart.nodes[id as usize].next = earlier;
        while let Some(&completion) = self.chart.nodes.get(empty as usize) {
            self.advance(id, empty, completion.context);
            empty = completion.next;
        }
    }

    fn predict(&mut self, mut call: Call) {
        let (id, pos) = (self.chart.calls.len() as u32, self.pos as usize);
        if call.depth as usize > self.vm.state.depth_left {
            self.vm.state.abort(Fault::TooDeep, pos);
        }
        // At the place of an error, every production has to say what it wants.
        let is_gathering = self.vm.gathers_at(pos);
        if is_gathering && call.speaker == 0 {
            call.speaker = self.chart.syntax.rules[call.rule as usize].expected;
        }
        let Chart { syntax, nodes, calls, .. } = &mut *self.chart;
        calls.push(call);
        for alternative in syntax.alternatives(self.cfg, call.rule, call.grammar) {
            if is_gathering || call.grammar != 0 || self.vm.starts(alternative.first, pos) {
                let Call { pos: end, context, .. } = call;
                let symbol = alternative.start;
                nodes.push(Node { symbol, call: id, end, context, family: NONE, next: NONE });
            }
        }
    }

    #[inline]
    fn complete(&mut self, id: u32, completion: Node) {
        if completion.call == 0 {
            let is_farther = |&earlier: &u32| self.chart.node(earlier).end < self.pos;
            if self.matches.first().is_some_and(is_farther) {
                self.matches.clear();
            }
            self.matches.push(id);
        }
        let mut call = completion.call;
        if self.chart.call(call).pos == self.pos {
            let earlier = core::mem::replace(&mut self.chart.calls[call as usize].empties, id);
            self.chart.nodes[id as usize].next = earlier;
        } else {
            if self.vm.is_observed() {
                self.tell_passed_over(call);
            }
            call = self.chart.top(call).unwrap_or(call);
        }
        let mut waiter = self.chart.call(call).waiters;
        while waiter != NONE {
            self.advance(waiter, id, completion.context);
            waiter = self.chart.node(waiter).next;
        }
    }

    #[cold]
    fn tell_passed_over(&mut self, call: u32) {
        for item in self.chart.passed_over(call, LEVELS_RETOLD) {
            let start = self.chart.call(item.call).pos as usize;
            self.vm.tell_derivation(item.symbol + 1, start..self.pos as usize);
        }
    }

    /// Extends the grammar by what an item has matched. Gives the start rule and the new grammar.
    fn reflect(&mut self, item: u32) -> Option<(u32, u32)> {
        let extended = self.extend(item).transpose()?;
        extended.map_err(|refusal| self.refusal = Some((refusal, self.pos))).ok()
    }

    /// Gives `Ok(None)` after a fault.
    fn extend(&mut self, item: u32) -> Result<Option<(u32, u32)>, Refusal> {
        let Node { symbol, call, context, .. } = self.chart.node(item);
        let Symbol::Start(hook, spacing) = self.chart.symbol(symbol) else { return Ok(None) };
        let Some(gram) = unfold::apart(self.vm, self.cfg, self.chart, item)? else {
            return Ok(None);
        };
        let span = gram.roots().next().map_or(Span::default(), |root| root.span());
        self.vm.state.set_context(context);
        let Some(answer) = self.vm.state.reflect(hook, &gram, span) else { return Ok(None) };
        let reflection = answer.map_err(|message| Refusal {
            kind: ErrorKind::BadExtension,
            span,
            message: format!("this extension is refused: {message}"),
        })?;
        let parent = self.chart.call(call).grammar;
        let extended = self.chart.syntax.extend(
            (self.cfg, self.vm.program),
            parent,
            &reflection,
            spacing,
            span,
        );
        extended.map(Some)
    }
}
