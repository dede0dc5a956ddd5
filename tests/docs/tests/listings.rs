//! A block after `<!-- types: NAME -->` lists types that `NAME.peg` really gives.

use std::fs;
use std::path::Path;

/// Code without its comments, attributes, `pub`s, `super`s, spacing and last commas.
fn bare(code: &str) -> String {
    let lines = code.lines().map(str::trim).filter(|line| !line.starts_with(['/', '#']));
    let words = lines.flat_map(str::split_whitespace).filter(|&word| word != "pub");
    words.collect::<String>().replace("super::", "").replace(",}", "}")
}

#[test]
fn listed_types_are_generated() {
    let root = Path::new("../..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.chain([root.join("README.md")]) {
        for rest in fs::read_to_string(&page).unwrap().split("<!-- types: ").skip(1) {
            let (name, block) =
                (rest.split(' ').next().unwrap(), rest.split("```").nth(1).unwrap());
            let code = fs::read_to_string(format!("{}/{name}.rs", env!("OUT_DIR"))).unwrap();
            let code = bare(&code).replace(",span:Span,id:NodeId}", "}");
            for item in block.split_inclusive('}').map(bare) {
                let Some(start) = item.find("struct").or(item.find("enum")) else { continue };
                assert!(code.contains(&item[start..]), "{}: no `{item}`", page.display());
                count += 1;
            }
        }
    }
    assert!(count > 10);
}
