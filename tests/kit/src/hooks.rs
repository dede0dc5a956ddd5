//! The hooks of random grammars.

use oopeg_runtime::{Scan, engine};

/// A set of texts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Texts(Vec<String>);

impl Texts {
    /// `toggle` adds or removes its text, and rejects `b` only after doing so.
    /// `known` accepts the texts that are in the set.
    pub fn test(&mut self, hook: &str, text: &str) -> bool {
        let found = self.0.iter().position(|known| known == text);
        match (hook, found) {
            ("known", _) => return found.is_some(),
            (_, Some(at)) => drop(self.0.remove(at)),
            (_, None) => self.0.push(text.into()),
        }
        text != "b"
    }

    /// Matches as many characters as there are texts.
    pub fn counted(&self, rest: &str) -> Option<usize> {
        rest.char_indices().map(|(at, _)| at).chain([rest.len()]).nth(self.0.len())
    }
}

impl engine::Hooks for Texts {
    type Checkpoint = Self;

    fn checkpoint(&self) -> Self {
        self.clone()
    }

    fn rollback(&mut self, checkpoint: Self) {
        *self = checkpoint;
    }

    fn test(&mut self, hook: &str, text: &str) -> bool {
        Self::test(self, hook, text)
    }

    fn scan(&mut self, _: &str, rest: &str) -> Scan {
        self.counted(rest).into()
    }
}

/// Implements the `Hooks` of a module that was generated from a random grammar.
#[macro_export]
macro_rules! hooks {
    ($module:ident) => {
        impl $module::Hooks for $crate::hooks::Texts {
            type Checkpoint = Self;

            fn checkpoint(&self) -> Self {
                self.clone()
            }

            fn rollback(&mut self, checkpoint: Self) {
                *self = checkpoint;
            }

            fn toggle(&mut self, text: &str) -> bool {
                self.test("toggle", text)
            }

            fn known(&mut self, text: &str) -> bool {
                self.test("known", text)
            }

            fn counted(&mut self, rest: &str) -> oopeg_runtime::Scan {
                Self::counted(self, rest)
                    .map_or(oopeg_runtime::Scan::NeedMore, oopeg_runtime::Scan::Match)
            }
        }
    };
}
