//! A grammar as data: instructions for the engine, and the tables that they index.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use crate::held::Held;
use crate::machine::{Cull, Site, StackOp};
use crate::scan::{ByteSet, Class, Dfa};

/// One instruction. A field called `name` indexes the string that an error
/// lists when the instruction fails; several names are separated by line feeds.
///
/// The instructions from `Scope` on open a region, which a `Leave` closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// `(byte, name)`
    Byte(u8, u32),
    /// `(string, name)`
    Literal(u32, u32),
    /// `(class, name)`
    Class(u32, u32),
    /// `(class, name)`: any number of characters.
    Run(u32, u32),
    /// `(regex, name)`
    Regex(u32, u32),
    /// Matches against the stack.
    Stack(StackOp),
    /// `(hook, name)`: a hook as a terminal.
    Scan(u16, u32),
    /// `(class)`: spacing that is a run of a class.
    Blank(u32),
    /// `$`
    Commit,
    /// Fails.
    Fail,
    /// Ends a run of the engine with success.
    Halt,
    /// `(target)`
    Jump(u32),
    /// `(set, target)`: jumps unless the next byte is in the set.
    Guard(u32, u32),
    /// `(table)`: jumps to the target that a table of 256 gives for the next byte.
    Switch(u32),
    /// `(set, target)`: opens a choice, which goes on at the target if this branch
    /// fails. The branch can only succeed if the next byte is in the set.
    Try(u32, u32),
    /// `(target)`: a `Try` for one item of a repetition that recovery may give up.
    Iteration(u32),
    /// `(target)`: the branch has succeeded.
    Keep(u32),
    /// `(min, max)`: counts a successful item and repeats it. A `max` of zero is none.
    Again(u32, u32),
    /// `(routine, level)`
    Call(u32, u8),
    /// `(routine, level)`: a call that counts towards the depth limit.
    Nested(u32, u8),
    /// Ends a routine.
    Return,
    /// `(level, target)`: jumps if the routine was called for a tighter level.
    Level(u8, u32),
    /// `(tag)`: notes the tag for a later `Close`.
    Pick(u16),
    /// `(tag, cull)`: makes a node of the current scope, by default with the picked tag.
    Close(Option<u16>, Option<Cull>),
    /// Closes the innermost region.
    Leave,
    /// Where nodes start, each with a token.
    Scope,
    /// Where nodes start that may be empty or begin with spacing.
    LooseScope,
    /// `(label)`: labels the nodes made inside.
    Label(u16),
    /// `(label)`: labels the nodes made between the current scope and here.
    LabelHead(u16),
    /// `(min)`: holds the count of a repetition.
    Count(u32),
    /// Encloses a repetition that changes the context, and holds the number of states at its start.
    States,
    /// `(name)`
    And(u32),
    /// `(name, target)`: the name is of what is not allowed; zero stands for any character.
    Not(u32, u32),
    /// `(name)`, which is zero if nothing inside can fail or has an effect.
    Spacing(u32),
    /// `(name)`: one terminal made of several instructions.
    Token(u32),
    /// `(name)`: a rule that errors mention by name.
    Named(u32),
    /// `@push`
    Push,
    /// Tracks spans even where no tree is made.
    Measure,
    /// `(hook, name)`: a hook that tests what is matched inside.
    Test(u16, u32),
    /// `(entry)`: a rule that can be given up, with the expression to skip to.
    Item(u32),
    /// `(probe)`: tells the observer of the parse how what is inside fares.
    Probe(u32),
}

#[cfg(feature = "std")]
impl Op {
    pub(super) fn opens_region(self) -> bool {
        use Op::*;
        matches!(
            self,
            Scope | LooseScope | Label(_) | LabelHead(_) | Count(_) | States | And(_) | Not(..)
        ) || matches!(
            self,
            Spacing(_) | Token(_) | Named(_) | Push | Measure | Test(..) | Item(_) | Probe(_)
        )
    }
}

/// The code of one rule.
#[derive(Clone, Copy, Debug)]
pub struct Routine {
    /// Its first instruction.
    pub start: u32,
    /// How it is memoized or grown, if at all.
    pub site: Option<Site>,
}

/// A rule that makes nodes.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    /// Its tag without a choice. Those with one follow.
    pub tag: u16,
    /// The string that is its name.
    pub name: u32,
}

/// An `extern` declaration.
#[derive(Clone, Copy, Debug)]
pub struct Hook {
    /// The string that is its qualified name.
    pub name: u32,
    /// Whether it is used as a terminal.
    pub scans: bool,
}

/// A list of strings, compiled in or loaded.
#[derive(Clone, Debug)]
pub enum Strings {
    /// From generated code.
    Static(&'static [&'static str]),
    /// From a grammar loaded at run time.
    #[cfg(feature = "alloc")]
    Owned(Vec<String>),
}

/// Everything that the engine needs to run a grammar.
#[derive(Clone, Debug)]
pub struct Program {
    /// The instructions.
    pub ops: Held<'static, Op>,
    /// What `Call` indexes.
    pub routines: Held<'static, Routine>,
    /// What `Guard` and `Try` index.
    pub sets: Held<'static, ByteSet>,
    /// What `Switch` indexes.
    pub targets: Held<'static, u32>,
    /// The character classes.
    pub classes: Held<'static, Class>,
    /// The regular expressions.
    pub regexes: Held<'static, Dfa>,
    /// The rules that make nodes, in order of their tags.
    pub kinds: Held<'static, Kind>,
    /// The hooks.
    pub hooks: Held<'static, Hook>,
    /// Literals and names. The first is empty.
    pub strings: Strings,
}

impl Program {
    #[inline]
    pub(crate) fn string(&self, index: u32) -> &str {
        match &self.strings {
            Strings::Static(strings) => strings[index as usize],
            #[cfg(feature = "alloc")]
            Strings::Owned(strings) => &strings[index as usize],
        }
    }

    /// Whether any routine is a left recursion that is grown.
    pub(crate) fn grows(&self) -> bool {
        self.routines.iter().any(|routine| routine.site.is_some_and(|site| site.cycle != 0))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn hook_name(&self, hook: u16) -> &str {
        self.string(self.hooks[usize::from(hook)].name)
    }

    pub(crate) fn kind_of(&self, tag: u16) -> usize {
        self.kinds.partition_point(|kind| kind.tag <= tag) - 1
    }

    pub(crate) fn name_of(&self, tag: u16) -> &str {
        self.string(self.kinds[self.kind_of(tag)].name)
    }

    pub(crate) fn choice_of(&self, tag: u16) -> Option<usize> {
        usize::from(tag - self.kinds[self.kind_of(tag)].tag).checked_sub(1)
    }
}
