//! Side tables.

use oopeg_runtime::__private::Numbering;
use oopeg_runtime::{NodeId, NodeMap};

fn ids() -> [NodeId; 3] {
    let mut numbering = Numbering::default();
    [(); 3].map(|()| numbering.take())
}

#[test]
fn it_behaves_as_a_map() {
    let [a, b, c] = ids();
    let mut map = NodeMap::from_iter([(c, 3), (a, 0)]);
    assert_eq!(map.insert(a, 1), Some(0));
    map[c] += 1;
    assert_eq!((map.len(), map.get(b), map.contains_key(a)), (2, None, true));
    assert_eq!(format!("{map:?}"), "{#0: 1, #2: 4}");
    assert_eq!((map.remove(c), map.remove(c), map.len()), (Some(4), None, 1));
    assert_eq!(map, NodeMap::from_iter([(a, 1)]));
}

#[test]
fn a_node_without_an_id_is_in_no_map() {
    let mut map = NodeMap::new();
    assert_eq!(map.insert(NodeId::NONE, 1), None);
    assert!(map.is_empty() && map.get(NodeId::NONE).is_none());
}

#[test]
#[should_panic = "the node is not in this map"]
fn indexing_by_an_absent_node_panics() {
    let _ = NodeMap::<u8>::new()[ids()[0]];
}
