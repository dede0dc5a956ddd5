//! Each compiled grammar has a `Hooks` trait of its own. C's hooks serve for both.

use example_c::{Hooks as CHooks, Scopes};

macro_rules! forward {
    ($hooks:path) => {
        forward!($hooks: is_type is_value mark_typedef note_name declare declare_enumerator
            end_declaration enter_scope leave_scope leave_parameters enter_function
            enter_members leave_members);
    };
    ($hooks:path: $($hook:ident)*) => {
        impl $hooks for Scopes {
            type Checkpoint = <Self as CHooks>::Checkpoint;

            fn checkpoint(&self) -> Self::Checkpoint {
                CHooks::checkpoint(self)
            }

            fn rollback(&mut self, checkpoint: Self::Checkpoint) {
                CHooks::rollback(self, checkpoint);
            }

            $(fn $hook(&mut self, text: &str) -> bool {
                CHooks::$hook(self, text)
            })*
        }
    };
}

forward!(crate::Hooks);
forward!(crate::pointer_free::Hooks);
