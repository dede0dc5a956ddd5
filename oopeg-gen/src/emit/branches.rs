//! Choices and repetitions: the code that dispatches on the next byte, and that backtracks.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::bytes::{self, number};
use super::steps::{Context, Writer, label};
use crate::charset::Bytes;
use crate::plan::Step;

/// One thing to try: an alternative, or a `match` over groups that share no next byte.
enum Branch<'a> {
    One(&'a Step),
    Groups(Vec<(Bytes, Vec<&'a Step>)>),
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
        let viable: Vec<Bytes> = branches
            .iter()
            .map(|branch| {
                branch.steps().iter().fold(Bytes::NONE, |all, step| all | self.viable(step))
            })
            .collect();
        let mut later = vec![Bytes::NONE; branches.len()];
        (0..others.len()).rev().for_each(|at| later[at] = later[at + 1] | viable[at + 1]);

        let done = label("choice", self.fresh());
        let (mut code, mut context) = (TokenStream::new(), context.clone());
        for (at, branch) in others.iter().enumerate() {
            let inner = context.knowing(viable[at]);
            let is_decided = matches!(branch, Branch::One(step) if step.as_class().is_some_and(|set| set.wide_bounds().is_empty()) && self.plan.dispatch);
            let attempt = if is_decided || !viable[at].meets(later[at] & context.next) {
                let body = self.branch(branch, &inner);
                quote!(#body break #done;)
            } else {
                let id = self.fresh();
                let block = label("attempt", id);
                let Retreat { save, check, restore } =
                    self.retreat(&branch.steps(), id, false, &context);
                let body = self.branch(branch, &inner.failing_to(&block));
                quote!(#save #block: { #body break #done; } #check #restore)
            };
            if viable[at].covers(context.next) {
                code.extend(attempt);
            } else {
                let worthwhile = self.scanners.is_in(viable[at], &quote!(p.byte(pos)));
                code.extend(quote!(if #worthwhile { #attempt }));
            }
            if is_decided {
                context = context.knowing(!viable[at]);
            }
        }
        let last = self.branch(last, &context);
        quote!(#done: { #code #last })
    }

    fn branch(&mut self, branch: &Branch<'_>, context: &Context) -> TokenStream {
        match branch {
            Branch::One(step) => self.step(step, context),
            Branch::Groups(groups) => {
                let fail = context.fail();
                let arms = groups.iter().map(|(bytes, steps)| {
                    let branches: Vec<Branch<'_>> =
                        steps.iter().map(|step| Branch::One(step)).collect();
                    let (pattern, body) =
                        (bytes::pattern(*bytes), self.in_turn(&branches, &context.knowing(*bytes)));
                    quote!(#pattern => { #body })
                });
                quote!(match p.byte(pos) { #(#arms)* _ => #fail })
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
        let (tree, fail) = (&context.tree, context.fail());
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
        let (id, context, viable) = (self.fresh(), context.later(), self.viable(body));
        let (count, start) = (format_ident!("count{id}"), format_ident!("start{id}"));
        let (again, block, fail) = (label("repeat", id), label("attempt", id), context.fail());
        let is_counted = min > 0 || max.is_some();
        let may_stall = max.is_none() && self.analysis.step(body).nullable();

        let Retreat { save, check, restore } = self.retreat(&[body], id, may_stall, &context);
        let item = self.step(body, &context.knowing(viable).failing_to(&block));
        let (min, max) = (number(min as usize), max.map(|max| number(max as usize)));
        let needed = is_counted.then(|| quote!(&& #count >= #min));
        let stall = may_stall.then(|| quote!(if pos == #start #needed { #restore break #again; }));
        let step = is_counted.then(|| quote!(#count += 1;));
        let below = max.map(|max| quote!(#count < #max));
        let worthwhile =
            (viable != Bytes::ALL).then(|| self.scanners.is_in(viable, &quote!(p.byte(pos))));
        let conditions: Vec<TokenStream> = below.into_iter().chain(worthwhile).collect();
        let head =
            if conditions.is_empty() { quote!(loop) } else { quote!(while #(#conditions)&&*) };
        let code = quote!(#again: #head {
            #save
            #block: { #item #stall #step continue #again; }
            #check #restore
            break;
        });
        if is_counted {
            quote!(let mut #count = 0_u64; #code if #count < #min { #fail; })
        } else {
            code
        }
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
