//! Small changes to a grammar: as text for its author, and applied so that they can be tried.

use super::{Memo, Probe, Rule, Spot, Subject};
use crate::grammar::{Expr, ExprKind, Grammar};
use crate::print;

/// A replacement of some text in a grammar's file.
#[derive(Clone, Debug)]
pub struct Edit {
    /// Where the text starts.
    pub spot: Spot,
    /// The text that stands there.
    pub old: String,
    /// The text to put in its place.
    pub new: String,
    change: Change,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Memo(Memo),
    Commit,
}

impl Memo {
    /// The attribute that asks for this.
    pub fn attribute(self) -> Option<String> {
        print::memo(self).map(|inside| format!("#[{inside}]"))
    }
}

impl Subject<'_> {
    /// Gives a rule that is not inline another memo attribute. One that it has is not in the
    /// edit's text, and has to go.
    pub fn memo_edit(&self, rule: &Rule, memo: Memo) -> Edit {
        let old = self.checked.files.text(rule.spot.at).to_owned();
        let new = memo.attribute().map_or(old.clone(), |attribute| format!("{attribute} {old}"));
        Edit { spot: rule.spot.clone(), old, new, change: Change::Memo(memo) }
    }

    /// Puts a `$` after each item of the repetition of a [`Role::Item`](super::Role::Item).
    pub fn commit_edit(&self, item: &Probe) -> Edit {
        let old = self.checked.files.text(item.spot.at).to_owned();
        let suffix = if old.ends_with('}') { old.rfind('{') } else { old.rfind(['*', '+']) };
        let (operand, suffix) = old.split_at(suffix.unwrap_or(old.len()));
        let mut is_sequence = false;
        self.checked.grammar.rules[item.rule].body.walk(&mut |expr| {
            if let ExprKind::Repeat { body, .. } = &expr.kind
                && expr.at.as_written() == item.spot.at
            {
                is_sequence = matches!(body.kind, ExprKind::Sequence(_));
            }
        });
        let new = match operand.strip_suffix(')').filter(|_| is_sequence) {
            Some(items) => format!("{items} $){suffix}"),
            None => format!("({operand} $){suffix}"),
        };
        Edit { spot: item.spot.clone(), old, new, change: Change::Commit }
    }
}

impl Edit {
    /// Whether the two replace some of the same text, so that only one can be pasted.
    pub fn overlaps(&self, other: &Self) -> bool {
        let (this, that) = (self.spot.at, other.spot.at);
        this.file == that.file && this.span.start < that.span.end && that.span.start < this.span.end
    }

    /// Changes every rule that the text is a part of, through macros and instances too.
    pub(super) fn apply(&self, grammar: &mut Grammar) {
        for rule in &mut grammar.rules {
            match self.change {
                Change::Memo(memo) if rule.attributed_name().as_written() == self.spot.at => {
                    rule.attributes.memo = memo;
                }
                Change::Memo(_) => {}
                Change::Commit => std::iter::once(&mut rule.body)
                    .chain(&mut rule.attributes.recover)
                    .for_each(|expr| self.add_commit(expr)),
            }
        }
    }

    fn add_commit(&self, expr: &mut Expr) {
        expr.for_each_child_mut(|child| self.add_commit(child));
        if let ExprKind::Repeat { body, .. } = &mut expr.kind
            && expr.at.as_written() == self.spot.at
        {
            let commit = Expr { kind: ExprKind::Commit, at: expr.at };
            body.kind = ExprKind::Sequence(vec![(**body).clone(), commit]);
        }
    }
}
