//! What the text must go on to do, if the parser is to take the way that the writer took.

use super::foresight::{Foresight, Miss, Seed};
use super::list::List;
use super::model::Id;
use super::page::Point;

#[derive(Clone, Copy)]
pub(super) enum Claim<'s> {
    /// These fail, and pass no `$` first: the earlier alternatives, or a further item.
    Fail(&'s [Id]),
    /// `&e`, or with `false` `!e`.
    Predicate(Id, bool),
    /// The node matches up to here.
    EndsAt(Id, usize),
    /// The node fails or ends no later than here: a further round, or an item that may be empty.
    StopsBy(Id, usize),
}

#[derive(Clone)]
pub(super) struct Promise<'s> {
    pub(super) claim: Claim<'s>,
    pub(super) at: Point,
    pub(super) seeds: List<Seed>,
    /// How many decisions came before it.
    pub(super) decisions: usize,
    /// The length that the text must have before it is looked at again.
    pub(super) due: usize,
}

impl Promise<'_> {
    /// Whether it is kept, unless that is still open. What cannot be known is left to the engine.
    pub(super) fn is_kept(&self, sight: &mut Foresight<'_>) -> Option<bool> {
        let outcome = match self.claim {
            Claim::Fail(ids) => sight.first_of(ids, self.at, &self.seeds),
            Claim::Predicate(id, _) | Claim::EndsAt(id, _) | Claim::StopsBy(id, _) => {
                sight.run(id, self.at, &self.seeds)
            }
        };
        Some(match (self.claim, outcome) {
            (_, Err(Miss::Open)) => return None,
            (_, Err(Miss::Unknown)) => true,
            (Claim::Predicate(_, wanted), _) => outcome.is_ok() == wanted,
            (Claim::EndsAt(_, pos), Ok((end, _))) => end.pos == pos,
            (Claim::StopsBy(_, pos), Ok((end, _))) => end.pos <= pos,
            (Claim::Fail(_) | Claim::StopsBy(..), Err(Miss::Fails)) => true,
            _ => false,
        })
    }
}

/// Drops the promises that are kept. If one is broken, it gives its count of decisions.
///
/// The longer one has been open, the less often it is looked at, which keeps the work near linear.
pub(super) fn review(open: &mut List<Promise<'_>>, sight: &mut Foresight<'_>) -> Result<(), usize> {
    let (length, mut still_open) = (sight.page.len(), Vec::new());
    while let Some(mut promise) = open.pop() {
        sight.work += 1;
        if promise.due <= length || sight.page.is_closed() {
            match promise.is_kept(sight) {
                Some(true) => continue,
                Some(false) => return Err(promise.decisions),
                None => promise.due = length + (length - promise.at.pos) / 4,
            }
        }
        still_open.push(promise);
    }
    still_open.into_iter().rev().for_each(|promise| open.push(promise));
    Ok(())
}
