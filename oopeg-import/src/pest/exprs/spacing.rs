//! Translates sequences and repetitions, with `_` wherever pest skips spacing.
//!
//! pest skips between the items of a sequence, and before each later item of a repetition if that
//! item then matches. Skipping twice is skipping once, so `a ~ b* ~ c` can be `a _ (b _)* c`.

use super::{Helper, Site, Translator, commented};
use crate::model::Expr;
use crate::pest::forms::Mode;
use crate::pest::syntax::{Count, Kind, Node};

impl Translator<'_, '_> {
    pub(super) fn is_spaced(&self, site: Site) -> bool {
        self.forms.all[site.owner].mode == Mode::Spaced
    }

    /// The node, and the spacing after it.
    fn spaced(&mut self, node: &Node, site: Site) -> Expr {
        let expr = match &node.kind {
            Kind::Sequence(items) => self.sequence(items, site, Self::spaced),
            Kind::Repeat(body, Count { min, max, cap: None, .. })
                if site.skipped || *min > 0 || *max != Some(1) =>
            {
                self.spaced_repeat(body, *min, *max, site)
            }
            Kind::Tag(tag, body) if matches!(body.kind, Kind::Repeat(..)) => {
                self.tagged(tag, body, site, Self::spaced)
            }
            Kind::And(_) | Kind::Not(_) if site.skipped => return self.plain(node, site),
            _ => return Expr::sequence([self.plain(node, site), Expr::atom("_")]),
        };
        commented(node, expr, site)
    }

    pub(super) fn sequence(
        &mut self,
        items: &[Node],
        site: Site,
        last: fn(&mut Self, &Node, Site) -> Expr,
    ) -> Expr {
        let item = |(index, item)| {
            let translate = if index + 1 == items.len() { last } else { Self::spaced };
            translate(self, item, Site { skipped: site.skipped || index > 0, ..site })
        };
        Expr::sequence(items.iter().enumerate().map(item).collect::<Vec<_>>())
    }

    pub(super) fn repeat(&mut self, body: &Node, count: Count, site: Site) -> Expr {
        let Count { min, max, is_plus, cap } = count;
        if !self.is_spaced(site) || max == Some(1) {
            return repeated(self.plain(body, site), min, max.or(cap.map(|cap| cap.max(min))));
        }
        let later = Site { skipped: true, has_comments: false, ..site };
        match (min, max) {
            (0, None) => self.list(Helper::ZeroOrMore, body, cap, site),
            (1, None) if is_plus && (cap.is_none() || self.forms.grammar.has_extras) => {
                self.list(Helper::OneOrMore, body, cap, site)
            }
            (_, None) => Expr::sequence([
                self.spaced_repeat(body, min, Some(min), site),
                self.list(Helper::ZeroOrMore, body, cap, later),
            ]),
            (_, Some(max)) => Expr::sequence([
                self.spaced_repeat(body, min.min(max - 1), Some(max - 1), site),
                repeated(self.plain(body, later), u32::from(min == max), Some(1)),
            ]),
        }
    }

    /// Items with spacing between them.
    fn list(&mut self, helper: Helper, body: &Node, cap: Option<u32>, site: Site) -> Expr {
        let item = self.plain(body, site);
        let Some(cap) = cap else { return Expr::Macro(self.helper(helper), vec![item]) };
        let next = self.plain(body, Site { skipped: true, has_comments: false, ..site });
        let rest = Expr::sequence([Expr::atom("_"), next]).repeat(0, Some(cap - 1));
        repeated(Expr::sequence([item, rest]), u32::from(helper == Helper::OneOrMore), Some(1))
    }

    fn spaced_repeat(&mut self, body: &Node, min: u32, max: Option<u32>, site: Site) -> Expr {
        match max {
            _ if min > 0 || site.skipped => repeated(self.spaced(body, site), min, max),
            None => Expr::sequence([self.spaced(body, site).repeat(0, None), Expr::atom("_")]),
            // pest writes this as `e? ~ e? ~ …`, so the second may match where the first has not.
            Some(max) => {
                let first = self.plain(body, site).repeat(0, Some(1));
                let later = Site { skipped: true, has_comments: false, ..site };
                let rest = (max > 1).then(|| self.spaced_repeat(body, 0, Some(max - 1), later));
                Expr::sequence([first, Expr::atom("_")].into_iter().chain(rest))
            }
        }
    }
}

fn repeated(body: Expr, min: u32, max: Option<u32>) -> Expr {
    match body {
        _ if (min, max) == (1, Some(1)) => body,
        Expr::Label(label, body) => Expr::Label(label, body.repeat(min, max).into()),
        _ => body.repeat(min, max),
    }
}
