//! The symbol table, against a stack of plain maps.

use std::collections::HashMap;

use oopeg_runtime::SymbolTable;

const STEPS: u32 = 7;
const NAMES: [&str; 2] = ["a", "b"];

type Model = Vec<HashMap<&'static str, u32>>;

fn assert_agree(table: &SymbolTable<u32>, model: &Model) {
    for name in NAMES {
        let innermost = model.iter().rev().find_map(|scope| scope.get(name));
        assert_eq!((table.get(name), table.contains(name)), (innermost, innermost.is_some()));
    }
}

/// Tries every sequence of changes on one table, going back as a parser does.
fn explore(table: &mut SymbolTable<u32>, model: &Model, step: u32) {
    let before = table.checkpoint();
    for change in (0..4).filter(|_| step < STEPS) {
        let mut changed = model.clone();
        match change {
            0 | 1 => {
                table.define(NAMES[change], step);
                changed.last_mut().unwrap().insert(NAMES[change], step);
            }
            2 => {
                table.enter_scope();
                changed.push(HashMap::new());
            }
            _ => {
                table.leave_scope();
                changed.truncate((model.len() - 1).max(1));
            }
        }
        assert_agree(table, &changed);
        assert!(changed == *model || table.checkpoint() != before);
        explore(table, &changed, step + 1);
        table.rollback(before);
        assert_agree(table, model);
        assert_eq!(table.checkpoint(), before);
    }
}

#[test]
fn scopes_and_rollback_agree_with_the_model() {
    explore(&mut SymbolTable::new(), &vec![HashMap::new()], 0);
}

#[test]
fn one_rollback_undoes_many_changes() {
    let mut table = SymbolTable::new();
    table.enter_scope();
    table.define("a", 1);
    let before = table.checkpoint();
    table.define("a", 2);
    table.leave_scope();
    table.define("b", 3);
    table.rollback(before);
    assert_eq!((table.get("a"), table.get("b")), (Some(&1), None));
    table.leave_scope();
    assert!(!table.contains("a"));
}
