//! A scoped symbol table for hooks.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::Text;

const BUCKETS: usize = 512;

/// Names in nested scopes, with the rollback that hooks need.
///
/// ```
/// let mut types = oopeg_runtime::SymbolTable::new();
/// types.define("T", true);
/// let before = types.checkpoint();
/// types.enter_scope();
/// types.define("T", false);
/// assert_eq!(types.get("T"), Some(&false));
/// types.rollback(before);
/// assert_eq!(types.get("T"), Some(&true));
/// ```
#[derive(Clone, Debug)]
pub struct SymbolTable<V = ()> {
    /// The definitions of each name that are in scope, outermost first. A hash picks the map,
    /// so most are tiny, and names that are made to collide still cost only a logarithm.
    visible: Vec<BTreeMap<Text, Vec<V>>>,
    /// The names defined in all open scopes, in order.
    defined: Vec<Text>,
    /// The length of `defined` when each open scope was entered.
    scopes: Vec<usize>,
    changes: Vec<Change<V>>,
}

#[derive(Clone, Debug)]
enum Change<V> {
    Defined,
    Entered,
    /// A scope was left, and these definitions went, the last first.
    Left(Vec<(Text, V)>),
}

/// A state of a [`SymbolTable`] to roll back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint(usize);

impl<V> SymbolTable<V> {
    /// An empty table, in the outermost scope.
    pub const fn new() -> Self {
        Self { visible: Vec::new(), defined: Vec::new(), scopes: Vec::new(), changes: Vec::new() }
    }

    /// Defines a name in the current scope, hiding any earlier definition.
    pub fn define(&mut self, name: &str, value: V) {
        self.show(name.into(), value);
        self.changes.push(Change::Defined);
    }

    /// The innermost definition of a name.
    pub fn get(&self, name: &str) -> Option<&V> {
        self.visible.get(bucket(name))?.get(name)?.last()
    }

    /// Whether the name is defined in any open scope.
    pub fn contains(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// Opens a scope.
    pub fn enter_scope(&mut self) {
        self.scopes.push(self.defined.len());
        self.changes.push(Change::Entered);
    }

    /// Closes the current scope and forgets its names. The outermost scope stays open.
    pub fn leave_scope(&mut self) {
        if let Some(start) = self.scopes.pop() {
            let gone = (start..self.defined.len()).filter_map(|_| self.hide()).collect();
            self.changes.push(Change::Left(gone));
        }
    }

    /// The present state.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.changes.len())
    }

    /// Undoes every change made since the checkpoint was taken. Checkpoints taken since then are
    /// of no further use.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        while self.changes.len() > checkpoint.0 {
            match self.changes.pop() {
                Some(Change::Left(gone)) => {
                    self.scopes.push(self.defined.len());
                    gone.into_iter().rev().for_each(|(name, value)| self.show(name, value));
                }
                Some(Change::Entered) => drop(self.scopes.pop()),
                _ => drop(self.hide()),
            }
        }
    }

    fn show(&mut self, name: Text, value: V) {
        self.visible.resize_with(BUCKETS, BTreeMap::new);
        self.visible[bucket(&name)].entry(name.clone()).or_default().push(value);
        self.defined.push(name);
    }

    /// Takes the latest definition out of scope.
    fn hide(&mut self) -> Option<(Text, V)> {
        let name = self.defined.pop()?;
        let visible = &mut self.visible[bucket(&name)];
        let values = visible.get_mut(&name)?;
        let value = values.pop()?;
        if values.is_empty() {
            visible.remove(&name);
        }
        Some((name, value))
    }
}

#[inline]
fn bucket(name: &str) -> usize {
    let bytes = name.as_bytes();
    let sample = |at: usize| bytes.get(at).copied().unwrap_or(0);
    let samples =
        [name.len() as u8, sample(0), sample(name.len() / 2), sample(name.len().wrapping_sub(1))];
    (u32::from_le_bytes(samples).wrapping_mul(0x9E37_79B9) >> (32 - BUCKETS.ilog2())) as usize
}

impl<V> Default for SymbolTable<V> {
    fn default() -> Self {
        Self::new()
    }
}
