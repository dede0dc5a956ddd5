//! A flat tree in; the start and the end of each node out, in source order and with no recursion.

use std::io;

use oopeg_runtime::{FlatNode, FlatTree};

pub(crate) enum Event<'t> {
    Enter { node: FlatNode<'t>, depth: usize, is_first: bool },
    Leave,
}

pub(crate) fn walk<'t>(
    tree: &'t FlatTree<'t>,
    mut visit: impl FnMut(Event<'t>) -> io::Result<()>,
) -> io::Result<()> {
    let (mut open, mut is_first) = (vec![tree.roots()], true);
    while let Some(siblings) = open.last_mut() {
        if let Some(node) = siblings.next() {
            visit(Event::Enter { node, depth: open.len() - 1, is_first })?;
            open.push(node.children());
            is_first = true;
        } else if open.pop().is_some() && !open.is_empty() {
            visit(Event::Leave)?;
            is_first = false;
        }
    }
    Ok(())
}
