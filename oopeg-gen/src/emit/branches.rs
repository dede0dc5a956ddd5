//! Choices and repetitions: the code that dispatches on the next byte, and that backtracks.
//!
//! An attempt saves nothing to go back to if its first byte rules out all that could come in its
//! place. Its failure is then that of the code around it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::bytes::number;
use super::steps::{Context, Exit, Writer};
use crate::charset::Bytes;
use crate::plan::Step;

/// A choice with more branches than this is not written as nested `if`s.
const LONGEST_CHAIN: usize = 4;

/// One thing to try: an alternative, or a `match` over groups that share no next byte.
enum Branch<'a> {
    One(&'a Step),
    Groups(Vec<(Bytes, Vec<&'a Step>)>),
}

/// The code for one branch of a choice.
struct Try {
    /// The condition on the next byte, if there is one.
    worthwhile: Option<TokenStream>,
    code: TokenStream,
    /// Whether it never goes on to the next branch.
    is_final: bool,
}

/// The code that remembers the state before an attempt, and that goes back after its failure.
struct Retreat {
    save: TokenStream,
    /// Fails if the attempt passed a `$`.
    check: TokenStream,
    restore: TokenStream,
}

impl Writer<'_> {
    pub(super) fn choice(&mut self, alternatives: &[Step], context: &Context) -> TokenStream {
        let mut alternatives: Vec<&Step> = alternatives.iter().collect();
        alternatives.retain(|step| self.viable(step).meets(context.next));
        // An alternative that can be empty competes with all, so only those before it are grouped.
        let grouped = alternatives
            .iter()
            .position(|step| self.viable(step).len() > 250)
            .unwrap_or(alternatives.len());
        let groups = self.partition(&alternatives[..grouped]);
        let mut branches: Vec<Branch<'_>> =
            alternatives.iter().map(|step| Branch::One(step)).collect();
        if groups.len() > 1 {
            branches.splice(..grouped, [Branch::Groups(groups)]);
        }
        self.in_turn(&branches, context)
    }

    /// Groups the alternatives that some next byte lets compete, keeping their order.
    fn partition<'s>(&self, alternatives: &[&'s Step]) -> Vec<(Bytes, Vec<&'s Step>)> {
        let viable: Vec<Bytes> = alternatives.iter().map(|step| self.viable(step)).collect();
        let mut sets: Vec<Bytes> = Vec::new();
        for &bytes in &viable {
            let at = sets.iter().position(|set| set.meets(bytes)).unwrap_or(sets.len());
            let joined =
                sets.iter().filter(|set| set.meets(bytes)).fold(bytes, |all, &set| all | set);
            sets.retain(|set| !set.meets(bytes));
            sets.insert(at, joined);
        }
        let members = |set: Bytes| {
            alternatives
                .iter()
                .zip(&viable)
                .filter(|(_, bytes)| bytes.meets(set))
                .map(|(&step, _)| step)
                .collect()
        };
        sets.into_iter().map(|set| (set, members(set))).collect()
    }

    fn in_turn(&mut self, branches: &[Branch<'_>], context: &Context) -> TokenStream {
        let Some((last, others)) = branches.split_last() else {
            let fail = context.fail();
            return quote!(#fail;);
        };
        if others.is_empty() {
            return self.branch(last, context);
        }
        let viable = |branch: &Branch<'_>, follow| {
            let each = branch.steps().into_iter().map(|step| self.viable_before(step, follow));
            each.fold(Bytes::NONE, |all, bytes| all | bytes)
        };
        let mut later = vec![Bytes::NONE; branches.len()];
        for at in (0..others.len()).rev() {
            later[at] = later[at + 1] | viable(&branches[at + 1], context.follow);
        }
        let viable: Vec<Bytes> = others.iter().map(|branch| viable(branch, Bytes::ALL)).collect();

        let (done, mut context) = (Exit::new("choice", self.fresh()), context.clone());
        let mut tries: Vec<Try> = Vec::new();
        for (at, branch) in others.iter().enumerate() {
            let sieve = if let Branch::One(step) = branch { self.sieve(step) } else { None };
            let known = if sieve.is_some() { Bytes::ALL } else { viable[at] };
            let worthwhile = sieve.or_else(|| {
                (!known.covers(context.next))
                    .then(|| self.scanners.is_in(known, &quote!(p.byte(pos))))
            });
            let (id, inner) = (self.fresh(), context.knowing(known));
            let exit = Exit::new("attempt", id);
            let has_rivals = known.meets(later[at] & context.next);
            let mut code =
                self.branch(branch, &if has_rivals { inner.failing_to(&exit) } else { inner });
            if exit.is_used() {
                let Retreat { save, check, restore } =
                    self.retreat(&branch.steps(), id, false, &context);
                let (block, done) = (&exit.label, done.take());
                code = quote!(#save #block: { #code #done; } #check #restore);
            } else if known != Bytes::ALL {
                context = context.knowing(!known);
            }
            tries.push(Try { worthwhile, code, is_final: !exit.is_used() });
        }
        let last = self.branch(last, &context);
        if done.is_used() || tries.len() > LONGEST_CHAIN {
            let tries = tries.into_iter().map(|Try { worthwhile, code, is_final }| {
                let finish = is_final.then(|| done.take()).into_iter();
                let code = quote!(#code #(#finish;)*);
                worthwhile.map_or(code.clone(), |worthwhile| quote!(if #worthwhile { #code }))
            });
            let block = &done.label;
            return quote!(#block: { #(#tries)* #last });
        }
        tries.into_iter().rfold(last, |rest, Try { worthwhile, code, .. }| match worthwhile {
            None => code,
            Some(worthwhile) if rest.is_empty() => quote!(if #worthwhile { #code }),
            Some(worthwhile) => quote!(if #worthwhile { #code } else { #rest }),
        })
    }

    fn branch(&mut self, branch: &Branch<'_>, context: &Context) -> TokenStream {
        match branch {
            Branch::One(step) => self.step(step, context),
            Branch::Groups(groups) => {
                let all = groups.iter().fold(Bytes::NONE, |all, (bytes, _)| all | *bytes);
                let fail = if all.covers(context.next) { None } else { Some(context.fail()) };
                let arms = groups.iter().enumerate().map(|(at, (bytes, steps))| {
                    let branches: Vec<Branch<'_>> =
                        steps.iter().map(|step| Branch::One(step)).collect();
                    let body = self.in_turn(&branches, &context.knowing(*bytes));
                    if fail.is_none() && at + 1 == groups.len() {
                        quote!(_ => { #body })
                    } else {
                        let pattern = self.scanners.arm(*bytes);
                        quote!(#pattern => { #body })
                    }
                });
                let others = fail.iter();
                quote!(match p.byte(pos) { #(#arms)* #(_ => #others)* })
            }
        }
    }

    /// With `even_on_success`, the restoring code also undoes an attempt that matched.
    fn retreat(
        &self,
        steps: &[&Step],
        id: usize,
        even_on_success: bool,
        context: &Context,
    ) -> Retreat {
        let facts: Vec<_> = steps.iter().map(|step| self.analysis.step(step)).collect();
        let [start, mark, state, commits] =
            ["start", "mark", "context", "commits"].map(|name| format_ident!("{name}{id}"));
        let tree = &context.tree;
        let mut retreat = Retreat {
            save: quote!(let #start = pos;),
            check: quote!(),
            restore: quote!(pos = #start;),
        };
        if context.makes_tree()
            && facts.iter().any(|facts| facts.fails_late || (even_on_success && facts.builds))
        {
            retreat.save.extend(quote!(let #mark = p.mark();));
            retreat.restore.extend(quote!(p.rewind::<#tree>(#mark);));
        }
        if facts.iter().any(|facts| facts.contextual) {
            retreat.save.extend(quote!(let #state = p.context();));
            retreat.restore.extend(quote!(p.set_context(#state);));
        }
        if facts.iter().any(|facts| facts.commits) {
            retreat.save.extend(quote!(let #commits = p.commits();));
            let fail = context.fail();
            retreat.check = quote!(if p.commits() != #commits { #fail; });
            retreat.restore.extend(even_on_success.then(|| quote!(p.set_commits(#commits);)));
        }
        retreat
    }

    pub(super) fn repeat(
        &mut self,
        body: &Step,
        min: u32,
        max: Option<u32>,
        context: &Context,
    ) -> TokenStream {
        let (id, context, sieve) = (self.fresh(), context.later(), self.sieve(body));
        let viable = if sieve.is_some() { Bytes::ALL } else { self.viable(body) };
        let (count, start) = (format_ident!("count{id}"), format_ident!("start{id}"));
        let (again, exit) = (Exit::new("repeat", id).label, Exit::new("attempt", id));
        let is_counted = min > 0 || max.is_some();
        let is_nullable = self.analysis.step(body).nullable();
        let may_stall = max.is_none() && is_nullable;

        let mut inner = context.knowing(viable);
        inner.follow |= viable;
        let has_rivals = is_nullable || viable.meets(context.follow) || sieve.is_some();
        let item = self.step(body, &if has_rivals { inner.failing_to(&exit) } else { inner });
        let states = format_ident!("states{id}");
        let (floor, reclaim) = match self.analysis.step(body).contextual {
            true => (quote!(let #states = p.states();), quote!(p.reclaim(#states);)),
            false => Default::default(),
        };
        let below = max.map(|max| number(max as usize)).map(|max| quote!(#count < #max));
        let worthwhile =
            (viable != Bytes::ALL).then(|| self.scanners.is_in(viable, &quote!(p.byte(pos))));
        let conditions: Vec<TokenStream> =
            below.into_iter().chain(sieve).chain(worthwhile).collect();
        let head =
            if conditions.is_empty() { quote!(loop) } else { quote!(while #(#conditions)&&*) };
        let (least, step) = (number(min as usize), is_counted.then(|| quote!(#count += 1;)));
        let code = if exit.is_used() || may_stall {
            let Retreat { save, check, restore } = self.retreat(&[body], id, may_stall, &context);
            let (block, needed) = (exit.label, is_counted.then(|| quote!(&& #count >= #least)));
            let stall =
                may_stall.then(|| quote!(if pos == #start #needed { #restore break #again; }));
            quote!(#again: #head {
                #save
                #block: { #item #stall #step #reclaim continue #again; }
                #check #restore
                break;
            })
        } else {
            quote!(#head { #item #step #reclaim })
        };
        let (counter, enough) = (
            is_counted.then(|| quote!(let mut #count = 0_u64;)),
            (min > 0).then(|| context.fail_if(&quote!(#count < #least))),
        );
        quote!(#counter #floor #code #enough)
    }
}

impl<'a> Branch<'a> {
    fn steps(&self) -> Vec<&'a Step> {
        match self {
            Self::One(step) => vec![step],
            Self::Groups(groups) => groups.iter().flat_map(|(_, steps)| steps).copied().collect(),
        }
    }
}
