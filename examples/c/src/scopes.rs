//! The hooks: which names are types at each place of a program.
//!
//! Only typedef names, and the other names that hide them, enter the symbol table.
//! The rest of the state is in lists that only grow, so to roll back is to truncate.

use oopeg_runtime::{Checkpoint, SymbolTable, Text};

use crate::Hooks;

/// The types that compilers declare before the first line.
const PREDEFINED: [&str; 9] = [
    "__builtin_va_list",
    "__builtin_ms_va_list",
    "__builtin_sysv_va_list",
    "__int128_t",
    "__uint128_t",
    "__float80",
    "__float128",
    "__fp16",
    "__bf16",
];

/// Tracks typedef names by scope. Use a new one for each translation unit.
#[derive(Clone, Debug)]
pub struct Scopes {
    /// Whether each name is a type.
    names: SymbolTable<bool>,
    /// Every name that has hidden a type so far.
    hidden: Vec<Text>,
    /// The names that frames refer to, so that a frame is small and quick to copy.
    noted: Vec<Text>,
    /// Every version of every frame. The last is the present one.
    frames: Vec<Frame>,
}

/// The declaration that is being read in one scope, or in one struct's body.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    /// The index of the frame around this one.
    outer: u32,
    /// The length of `hidden` when this frame was opened.
    first_hidden: u32,
    is_typedef: bool,
    /// Where `noted` has the name in the present declarator, if declaring it makes a difference.
    name: Option<u32>,
    /// Where it has the types hidden by the first parameter list after that name, once that is read.
    parameters: Option<(u32, u32)>,
}

impl Default for Scopes {
    fn default() -> Self {
        let frames = vec![Frame::default()];
        let mut scopes =
            Self { names: SymbolTable::new(), hidden: Vec::new(), noted: Vec::new(), frames };
        PREDEFINED.iter().for_each(|name| scopes.define_type(name));
        scopes
    }
}

impl Scopes {
    /// Makes `name` a type, as a `typedef` would. It lets a fragment do without its headers.
    pub fn define_type(&mut self, name: &str) {
        self.names.define(name, true);
    }

    fn define_value(&mut self, name: &str) {
        if self.is_type(name) {
            self.names.define(name, false);
            self.hidden.push(name.into());
        }
    }

    fn frame(&self) -> Frame {
        self.frames[self.frames.len() - 1]
    }

    /// A new version of the present frame.
    fn edit(&mut self) -> &mut Frame {
        let index = self.frames.len();
        self.frames.push(self.frame());
        &mut self.frames[index]
    }
}

impl Hooks for Scopes {
    type Checkpoint = (Checkpoint, [usize; 3]);

    fn checkpoint(&self) -> Self::Checkpoint {
        (self.names.checkpoint(), [self.hidden.len(), self.noted.len(), self.frames.len()])
    }

    fn rollback(&mut self, (names, [hidden, noted, frames]): Self::Checkpoint) {
        self.names.rollback(names);
        self.hidden.truncate(hidden);
        self.noted.truncate(noted);
        self.frames.truncate(frames);
    }

    fn is_type(&mut self, name: &str) -> bool {
        self.names.get(name) == Some(&true)
    }

    fn is_value(&mut self, name: &str) -> bool {
        !self.is_type(name)
    }

    fn mark_typedef(&mut self, _: &str) -> bool {
        self.edit().is_typedef = true;
        true
    }

    fn note_name(&mut self, name: &str) -> bool {
        let name = (self.frame().is_typedef || self.is_type(name)).then(|| {
            self.noted.push(name.into());
            self.noted.len() as u32 - 1
        });
        if self.frame().name != name || self.frame().parameters.is_some() {
            let frame = self.edit();
            (frame.name, frame.parameters) = (name, None);
        }
        true
    }

    fn declare(&mut self, _: &str) -> bool {
        match self.frame().name.map(|index| self.noted[index as usize].clone()) {
            Some(name) if self.frame().is_typedef => self.define_type(&name),
            Some(name) => self.define_value(&name),
            None => {}
        }
        true
    }

    fn declare_enumerator(&mut self, enumerator: &str) -> bool {
        let ends_name = |c: char| c.is_ascii_whitespace() || "=/#\u{B}".contains(c);
        self.define_value(enumerator.split(ends_name).next().unwrap_or(enumerator));
        true
    }

    fn end_declaration(&mut self, _: &str) -> bool {
        if self.frame().is_typedef {
            self.edit().is_typedef = false;
        }
        true
    }

    fn enter_scope(&mut self, _: &str) -> bool {
        self.names.enter_scope();
        self.enter_members("")
    }

    fn leave_scope(&mut self, _: &str) -> bool {
        self.names.leave_scope();
        self.leave_members("")
    }

    fn leave_parameters(&mut self, _: &str) -> bool {
        let first = self.noted.len() as u32;
        let hidden = self.hidden[self.frame().first_hidden as usize..].iter();
        // Those of nested parameter lists are types again by now.
        self.noted.extend(hidden.filter(|name| self.names.get(name) != Some(&true)).cloned());
        self.names.leave_scope();
        let mut outer = self.frames[self.frame().outer as usize];
        outer.parameters.get_or_insert((first, self.noted.len() as u32));
        self.frames.push(outer);
        true
    }

    fn enter_function(&mut self, _: &str) -> bool {
        let Some((first, end)) = self.frame().parameters else { return false };
        self.enter_scope("");
        for index in first..end {
            self.define_value(&self.noted[index as usize].clone());
        }
        true
    }

    fn enter_members(&mut self, _: &str) -> bool {
        let (outer, first_hidden) = (self.frames.len() as u32 - 1, self.hidden.len() as u32);
        self.frames.push(Frame { outer, first_hidden, ..Frame::default() });
        true
    }

    fn leave_members(&mut self, _: &str) -> bool {
        self.frames.push(self.frames[self.frame().outer as usize]);
        true
    }
}
