//! Straight-line Rust for the steps of a plan.
//!
//! The code for a step moves `pos` and falls through on success. On failure it
//! leaves by `break` or `return`, and whoever goes on from there restores what it needs.

use std::cell::Cell;
use std::rc::Rc;

use oopeg_runtime::__private::Cull;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::bytes::{Scanners, number};
use super::lookaheads::Lookaheads;
use super::tables::tokens;
use crate::charset::{Bytes, CharSet};
use crate::plan::facts::Analysis;
use crate::plan::{Call, Guard, Plan, Region, Step};

pub(super) struct Writer<'a> {
    pub(super) plan: &'a Plan,
    pub(super) analysis: &'a Analysis,
    pub(super) functions: &'a [Ident],
    pub(super) lookaheads: &'a Lookaheads<'a>,
    pub(super) scanners: &'a mut Scanners,
    /// How many labels and variables the function has had.
    pub(super) names: usize,
}

/// What the code for a step needs to know of the code around it.
#[derive(Clone)]
pub(super) struct Context {
    /// The block to leave on failure, or `None` to return.
    failure: Option<Exit>,
    /// Whether a tree is made: `TREE`, `true` or `false`.
    pub(super) tree: TokenStream,
    /// What the next byte is known to be among.
    pub(super) next: Bytes,
    /// The bytes that the step must stop at for the code after it not to fail.
    pub(super) follow: Bytes,
    /// Whether a token is known to end at `pos`.
    pub(super) after_token: bool,
    /// The number of the enclosing scope, and whether it is loose.
    scope: (usize, bool),
}

/// A block that code may break out of.
#[derive(Clone)]
pub(super) struct Exit {
    pub(super) label: Lifetime,
    used: Rc<Cell<bool>>,
}

impl Exit {
    pub(super) fn new(name: &str, number: usize) -> Self {
        Self {
            label: Lifetime::new(&format!("'{name}{number}"), Span::call_site()),
            used: Rc::default(),
        }
    }

    /// The expression that leaves the block.
    pub(super) fn take(&self) -> TokenStream {
        self.used.set(true);
        let label = &self.label;
        quote!(break #label)
    }

    /// Whether any code leaves by it.
    pub(super) fn is_used(&self) -> bool {
        self.used.get()
    }
}

impl Context {
    pub(super) fn function(tree: TokenStream) -> Self {
        Self {
            failure: None,
            tree,
            next: Bytes::ALL,
            follow: Bytes::ALL,
            after_token: false,
            scope: (0, false),
        }
    }

    pub(super) fn fail(&self) -> TokenStream {
        self.failure.as_ref().map_or(quote!(return None), Exit::take)
    }

    pub(super) fn failing_to(&self, exit: &Exit) -> Self {
        Self { failure: Some(exit.clone()), follow: Bytes::ALL, ..self.clone() }
    }

    pub(super) fn knowing(&self, next: Bytes) -> Self {
        Self { next: self.next & next, ..self.clone() }
    }

    /// The context at some later position.
    pub(super) fn later(&self) -> Self {
        Self { next: Bytes::ALL, after_token: false, ..self.clone() }
    }

    fn without_tree(&self) -> Self {
        Self { tree: quote!(false), ..self.clone() }
    }

    pub(super) fn makes_tree(&self) -> bool {
        self.tree.to_string() != "false"
    }

    /// Moves to the end of a match, or fails.
    fn advance(&self, end: &TokenStream) -> TokenStream {
        match self.failure.as_ref().map(Exit::take) {
            None => quote!(pos = #end?;),
            Some(fail) => quote!(let Some(end) = #end else { #fail }; pos = end;),
        }
    }

    pub(super) fn fail_if(&self, condition: &TokenStream) -> TokenStream {
        let fail = self.fail();
        quote!(if #condition { #fail; })
    }
}

impl Writer<'_> {
    pub(super) fn fresh(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    pub(super) fn step(&mut self, step: &Step, context: &Context) -> TokenStream {
        match step {
            Step::Literal(text) if text.len() == 1 => {
                self.class(&CharSet::one(text.as_bytes()[0].into()), context)
            }
            Step::Literal(text) => {
                let (bytes, length) = (Literal::byte_string(text.as_bytes()), number(text.len()));
                let check = context.fail_if(&quote!(!p.has(pos, #bytes)));
                quote!(#check pos += #length;)
            }
            Step::Class(set) => self.class(set, context),
            Step::Run(set) => {
                let skip = self.scanners.run(set);
                quote!(pos = #skip(p, pos);)
            }
            Step::Regex(index) => {
                let index = number(*index);
                context.advance(&quote!(p.regex(pos, &REGEXES[#index])))
            }
            Step::Commit => quote!(p.commit(pos);),
            Step::Stack(op) => context.advance(&tokens(&format!("p.stack(StackOp::{op:?}, pos)"))),
            Step::Scan(hook) => context.advance(&tokens(&format!("p.scan({hook}, pos)"))),
            Step::Call(call) => context.advance(&self.call(*call, context)),
            Step::Sequence(items) => self.sequence(items, context),
            Step::Choice(alternatives) => self.choice(alternatives, context),
            Step::Repeat { body, min, max, .. } => self.repeat(body, *min, *max, context),
            Step::Within(region, body) => self.region(region, body, context),
            Step::Pick(_) | Step::Close { .. } if !context.makes_tree() => quote!(),
            Step::Pick(tag) => tokens(&format!("tag{} = {tag};", context.scope.0)),
            Step::Close { tag, cull } => close(*tag, *cull, context),
        }
    }

    fn sequence(&mut self, items: &[Step], context: &Context) -> TokenStream {
        let (mut context, mut code) = (context.clone(), TokenStream::new());
        let facts: Vec<_> = items.iter().map(|item| self.analysis.step(item)).collect();
        let mut follows = vec![context.follow; items.len()];
        for at in (1..items.len()).rev().filter(|_| self.plan.dispatch) {
            follows[at - 1] = facts[at].before(follows[at]);
        }
        for ((item, facts), follow) in items.iter().zip(facts).zip(follows) {
            context.follow = follow;
            code.extend(self.step(item, &context));
            context = match item {
                Step::Within(Region::And(_) | Region::Not(_), _) | Step::Pick(_) | Step::Commit => {
                    context
                }
                Step::Run(_) => Context { next: Bytes::ALL, ..context },
                _ => Context {
                    after_token: !facts.builds && (context.after_token || !facts.nullable()),
                    ..context.later()
                },
            };
        }
        code
    }

    fn class(&mut self, set: &CharSet, context: &Context) -> TokenStream {
        let (first, next) = (set.first_bytes(), quote!(p.byte(pos)));
        let (ascii, possible) =
            (first & Bytes::ASCII, context.next & (Bytes::LEADS | Bytes::one(0xFF)));
        let may_be_wide = (first & possible).meets(!Bytes::ASCII);
        if may_be_wide && !set.has_all_wide() {
            let (is_ascii, wide) = (self.scanners.is_in(ascii, &next), self.scanners.wide(set));
            let decode = context.advance(&quote!(p.wide(pos, #wide)));
            return quote!(if #is_ascii { pos += 1; } else { #decode });
        }
        let check = (!first.covers(possible))
            .then(|| context.fail_if(&self.scanners.is_not_in(first, &next)));
        if may_be_wide { quote!(#check pos = p.after_char(pos);) } else { quote!(#check pos += 1;) }
    }

    fn call(&self, call: Call, context: &Context) -> TokenStream {
        let (function, tree) = (&self.functions[call.routine], &context.tree);
        let level = self.plan.routines[call.routine].has_levels.then(|| number(call.level.into()));
        let (direct, rule) = match level {
            Some(level) => (
                quote!(#function::<#tree>(p, pos, #level)),
                quote!(|p, pos| #function::<#tree>(p, pos, #level)),
            ),
            None => (quote!(#function::<#tree>(p, pos)), quote!(#function::<#tree>)),
        };
        match call.guard {
            Guard::None => direct,
            Guard::Room => quote!(p.with_room(pos, #rule)),
            Guard::Depth => quote!(p.nested(pos, #rule)),
        }
    }

    fn region(&mut self, region: &Region, body: &Step, context: &Context) -> TokenStream {
        let tree = &context.tree;
        match region {
            Region::And(_) | Region::Not(_) => {
                self.predicate(matches!(region, Region::And(_)), body, context)
            }
            Region::Level(level) => {
                let (level, body) = (number((*level).into()), self.step(body, context));
                quote!(if level <= #level { #body })
            }
            Region::When(bytes) => {
                let (wanted, body) =
                    (self.scanners.is_in(*bytes, &quote!(p.byte(pos))), self.step(body, context));
                quote!(if #wanted { #body })
            }
            Region::Push => {
                let (start, body) =
                    (format_ident!("start{}", self.fresh()), self.step(body, context));
                quote!(let #start = pos; #body p.push(#start, pos);)
            }
            Region::Measure => {
                let body = self.step(body, &Context::function(quote!(true)));
                context.advance(&quote!(p.measured::<#tree>(pos, |p, mut pos| { #body Some(pos) })))
            }
            Region::Until(pair) => {
                let pair = Literal::byte_string(pair);
                quote!(pos = p.skip_to(pos, #pair);)
            }
            Region::Cached(token) => {
                let (token, body) =
                    (number(*token as usize), self.step(body, &Context::function(quote!(false))));
                context.advance(&quote!(p.cached(#token, pos, |p, mut pos| { #body Some(pos) })))
            }
            Region::Test(hook, _) => {
                let id = self.fresh();
                let (start, outer, hook) = (
                    format_ident!("start{id}"),
                    format_ident!("outer{id}"),
                    number((*hook).into()),
                );
                let (body, check) = (
                    self.step(body, &context.later()),
                    context.fail_if(&quote!(!p.test(#hook, #outer, #start, pos))),
                );
                quote!(let #start = pos; let #outer = p.open::<true>(pos); #body #check)
            }
            Region::Token(_)
            | Region::Named(_)
            | Region::Item(_)
            | Region::Probe(_)
            | Region::Sieve(_) => self.step(body, context),
            _ if !context.makes_tree() => self.step(body, context),
            Region::Spacing(_) => {
                let (start, body) = (
                    format_ident!("start{}", self.fresh()),
                    self.step(body, &context.without_tree()),
                );
                let method =
                    if context.after_token { quote!(spacing_after_token) } else { quote!(spacing) };
                quote!(let #start = pos; #body p.#method::<#tree>(#start, pos);)
            }
            Region::Label(label) | Region::LabelHead(label) => {
                let (here, outer) = (
                    format_ident!("scope{}", self.fresh()),
                    format_ident!("scope{}", context.scope.0),
                );
                let (body, label) = (self.step(body, context), number((*label).into()));
                let call = if matches!(region, Region::Label(_)) {
                    quote!(label::<#tree>(#here, #label))
                } else {
                    quote!(label_between::<#tree>(#outer, #here, #label))
                };
                quote!(let #here = p.scope(pos); #body p.#call;)
            }
            Region::Scope => self.scope(body, context),
        }
    }

    fn scope(&mut self, body: &Step, context: &Context) -> TokenStream {
        let (id, tree, loose) = (self.fresh(), &context.tree, self.analysis.step(body).is_loose());
        let (scope, tag, outer) =
            (format_ident!("scope{id}"), format_ident!("tag{id}"), format_ident!("outer{id}"));
        let picks = body
            .has_in_scope(|step| matches!(step, Step::Pick(_) | Step::Close { tag: None, .. }))
            .then(|| quote!(let mut #tag = 0;));
        let body = self.step(
            body,
            &Context {
                scope: (id, loose),
                after_token: context.after_token && !loose,
                ..context.clone()
            },
        );
        if loose {
            quote!(let #scope = p.scope(pos); let #outer = p.open::<#tree>(pos); #picks #body p.leave::<#tree>(#outer, #scope, pos);)
        } else {
            quote!(let #scope = p.scope(pos); #picks #body)
        }
    }

    fn predicate(&mut self, wanted: bool, body: &Step, context: &Context) -> TokenStream {
        let (facts, next) = (self.analysis.step(body), quote!(p.byte(pos)));
        if body.as_class().is_some_and(|set| set.has_all_wide() || set.is_ascii()) {
            return context.fail_if(&if wanted {
                self.scanners.is_not_in(facts.first, &next)
            } else {
                self.scanners.is_in(facts.first, &next)
            });
        }
        if let Some(index) = self.lookaheads.index(body) {
            let (viable, name) = (self.viable(body), format_ident!("lookahead_{index}"));
            let guard = (!viable.covers(context.next)).then(|| match wanted {
                true => (self.scanners.is_not_in(viable, &next), quote!(||)),
                false => (self.scanners.is_in(viable, &next), quote!(&&)),
            });
            let guard = guard.map(|(condition, operator)| quote!(#condition #operator));
            let verdict = if wanted { quote!(is_none) } else { quote!(is_some) };
            return context.fail_if(&quote!(#guard #name(p, pos).#verdict()));
        }
        let id = self.fresh();
        let (block, matched, saved) =
            (Exit::new("look", id), format_ident!("matched{id}"), format_ident!("saved{id}"));
        let inner = context.without_tree().failing_to(&block);
        let body = self.guarded(body, &inner);
        let (enter, leave) = if facts.commits || facts.contextual {
            (quote!(let #saved = p.look_ahead(pos);), quote!(p.look_back(#saved);))
        } else {
            Default::default()
        };
        let check = context.fail_if(&if wanted { quote!(!#matched) } else { quote!(#matched) });
        let block = block.label;
        quote!(#enter let mut #matched = false; #block: { let mut pos = pos; #body #matched = true; } #leave #check)
    }

    /// The function of a shared lookahead. It is called only where the next byte is viable.
    pub(super) fn lookahead(&mut self, index: usize, body: &Step) -> TokenStream {
        let context = Context::function(quote!(false)).knowing(self.viable(body));
        let (name, body) = (format_ident!("lookahead_{index}"), self.step(body, &context));
        quote!(fn #name(p: &mut State<'_>, mut pos: usize) -> Option<usize> { #body Some(pos) })
    }

    /// A step that first fails if the next byte rules it out, where that spares a call.
    pub(super) fn guarded(&mut self, step: &Step, context: &Context) -> TokenStream {
        if let Some(sieve) = self.sieve(step) {
            let (check, step) = (context.fail_if(&quote!(!#sieve)), self.step(step, context));
            return quote!(#check #step);
        }
        let viable = self.viable(step);
        if viable.covers(context.next) || step.callees().is_empty() {
            return self.step(step, context);
        }
        let check = context.fail_if(&self.scanners.is_not_in(viable, &quote!(p.byte(pos))));
        let step = self.step(step, &context.knowing(viable));
        quote!(#check #step)
    }

    /// The test that a step has in place of one of the next byte, about which it says nothing.
    pub(super) fn sieve(&mut self, step: &Step) -> Option<TokenStream> {
        let Step::Within(Region::Sieve(openings), _) = step else { return None };
        Some(self.scanners.sieve(openings))
    }

    /// The next bytes on which a step is worth trying.
    pub(super) fn viable(&self, step: &Step) -> Bytes {
        self.viable_before(step, Bytes::ALL)
    }

    pub(super) fn viable_before(&self, step: &Step, follow: Bytes) -> Bytes {
        if self.plan.dispatch { self.analysis.step(step).before(follow) } else { Bytes::ALL }
    }
}

fn close(tag: Option<u16>, cull: Option<Cull>, context: &Context) -> TokenStream {
    let (tree, (id, loose)) = (&context.tree, context.scope);
    let (scope, tag) = (
        format_ident!("scope{id}"),
        tokens(&tag.map_or(format!("tag{id}"), |tag| tag.to_string())),
    );
    let method = if loose { quote!(loose_node) } else { quote!(node) };
    let node = quote!(p.#method::<#tree>(#scope, #tag, pos););
    match cull.map(|cull| tokens(&format!("{cull:?}"))) {
        Some(cull) => quote!(if !p.culls::<#tree>(#scope, #cull) { #node }),
        None => node,
    }
}
