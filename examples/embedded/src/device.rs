//! The pins and registers, and what the nodes of a flat tree do to them.

use core::fmt::{self, Write};

use oopeg_runtime::{FlatNode, FlatTree, Span};

use crate::TAPE;
use crate::protocol::NodeKind;

type Node<'t> = FlatNode<'t, NodeKind>;

#[derive(Default)]
pub struct Device {
    pins: u8,
    registers: [i32; 4],
}

/// Why a line that parses was not carried out to its end.
pub enum Error {
    At(Span, &'static str),
    Output,
}

impl From<fmt::Error> for Error {
    fn from(_: fmt::Error) -> Self {
        Self::Output
    }
}

impl Device {
    /// Carries out the commands of a line, up to the first that fails.
    ///
    /// Children come before their parents, so this needs no recursion, however deep the tree is.
    pub fn run(
        &mut self,
        tree: &FlatTree<'_, NodeKind>,
        out: &mut impl Write,
    ) -> Result<(), Error> {
        let mut values = Values([0; TAPE]);
        for (index, node) in tree.nodes().enumerate() {
            match node.kind() {
                NodeKind::Start => {}
                NodeKind::Set => self.registers[register(child(node, 0))] = values.of(node, 1),
                NodeKind::Get => writeln!(out, "{}", values.of(node, 0))?,
                NodeKind::Pin => self.drive(node, values.of(node, 0))?,
                NodeKind::Status => {
                    writeln!(out, "pins {:08b} registers {:?}", self.pins, self.registers)?;
                }
                NodeKind::Sum | NodeKind::Product => {
                    values.0[index] = calculate(node, values.of(node, 0), values.of(node, 1))?;
                }
                NodeKind::Number => {
                    values.0[index] = node.text().parse().map_err(|_| overflow(node))?;
                }
                NodeKind::Register => values.0[index] = self.registers[register(node)],
            }
        }
        Ok(())
    }

    fn drive(&mut self, command: Node<'_>, pin: i32) -> Result<(), Error> {
        let mask = u32::try_from(pin).ok().and_then(|pin| 1_u8.checked_shl(pin));
        let mask = mask.ok_or(Error::At(child(command, 0).span(), "the pins are 0 to 7"))?;
        match command.choice() {
            Some(0) => self.pins &= !mask,
            Some(1) => self.pins |= mask,
            _ => self.pins ^= mask,
        }
        Ok(())
    }
}

/// The values of the expressions so far, by the ids of their nodes.
struct Values([i32; TAPE]);

impl Values {
    fn of(&self, parent: Node<'_>, nth: usize) -> i32 {
        self.0[child(parent, nth).id().index().expect("a parsed node has an id")]
    }
}

fn calculate(node: Node<'_>, left: i32, right: i32) -> Result<i32, Error> {
    let value = match (node.kind(), node.choice()) {
        (NodeKind::Sum, Some(0)) => left.checked_add(right),
        (NodeKind::Sum, _) => left.checked_sub(right),
        (_, Some(0)) => left.checked_mul(right),
        _ if right == 0 => return Err(Error::At(child(node, 1).span(), "division by zero")),
        _ => left.checked_div(right),
    };
    value.ok_or(overflow(node))
}

fn overflow(node: Node<'_>) -> Error {
    Error::At(node.span(), "this does not fit in 32 bits")
}

fn child(parent: Node<'_>, nth: usize) -> Node<'_> {
    parent.children().nth(nth).expect("the grammar gives this child")
}

fn register(name: Node<'_>) -> usize {
    usize::from(name.text().as_bytes()[0] - b'a')
}
