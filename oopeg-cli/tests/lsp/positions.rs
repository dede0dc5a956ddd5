//! Lines and columns, whatever the characters, the line ends and the encoding.

use serde_json::json;

use crate::editor::Editor;
use crate::rename::rename;

#[test]
fn columns_count_utf16_after_any_mark_and_line_end() {
    let mut editor = Editor::new(&[]);
    for (mark, end) in [("", "\n"), ("", "\r\n"), ("", "\r"), ("\u{FEFF}", "\r\n")] {
        let text =
            format!("{mark}Start <- 'é😀' Word Gone;{end}/* 😀\u{2028} */ Word <- 'w';{end}");
        editor.open("a.peg", &text);
        assert_eq!(editor.problems(), ["a.peg:1 Gone: there is no rule `Gone`"]);
        rename(&mut editor, "a.peg", "' ‸Word", "W").unwrap();
        assert_eq!(editor.text("a.peg"), text.replace("Word", "W"));
    }
}

#[test]
fn columns_count_utf8_if_the_editor_offers_it() {
    let mut editor = Editor::spawn(&[], &[]);
    let general = json!({ "positionEncodings": ["utf-16", "utf-8"] });
    let result = editor.initialize(json!({ "capabilities": { "general": general } }));
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-8");
    editor.open("a.peg", "Start <- '😀' A; A <- 'a';");
    let mut params = editor.document("a.peg");
    params["position"] = json!({ "line": 0, "character": 16 });
    let answer = editor.request("textDocument/definition", params.clone()).unwrap();
    assert_eq!(answer[0]["range"]["start"]["character"], 19);
    params["position"]["character"] = 12.into();
    assert!(editor.request("textDocument/definition", params).unwrap().is_null());
}

#[test]
fn a_file_on_the_disk_may_be_utf16() {
    let mut editor = Editor::new(&[("a.peg", "import 'b.peg'; Start <- B;")]);
    let units = "\u{FEFF}/* 😀 */ B <- 'b';".encode_utf16();
    editor.write("b.peg", units.flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    let answer = editor.ask("definition", "a.peg", "‸B;");
    assert_eq!(answer[0]["range"]["start"], json!({ "line": 0, "character": 9 }));
}

#[test]
fn changes_may_have_ranges() {
    let mut editor = Editor::new(&[("a.peg", "Start <- '😀' Old;\r\n")]);
    let change = |line, start, end, text| {
        let [start, end] = [start, end].map(|at: u32| json!({ "line": line, "character": at }));
        json!({ "range": { "start": start, "end": end }, "text": text })
    };
    let mut params = editor.document("a.peg");
    params["contentChanges"] = json!([change(0, 14, 17, "New"), change(9, 0, 0, "New <- 'n';")]);
    editor.notify("textDocument/didChange", params);
    assert_eq!(editor.problems(), [""; 0]);
}
