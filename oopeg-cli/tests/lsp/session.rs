//! The start and end of a session, and messages that are wrong.

use serde_json::{Value, json};

use crate::editor::{Editor, framed};

const GRAMMAR: [(&str, &str); 1] = [("a.peg", "Start <- 'a';\n")];

fn code(editor: &mut Editor, method: &str, params: Value) -> i64 {
    editor.request(method, params).unwrap_err().0
}

#[test]
fn requests_are_served_only_between_initialize_and_shutdown() {
    let mut editor = Editor::spawn(&GRAMMAR, &["--stdio"]);
    assert_eq!(code(&mut editor, "textDocument/hover", json!({})), -32002);
    let result = editor.initialize(json!({ "capabilities": {} }));
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(code(&mut editor, "initialize", json!({})), -32600);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(&mut editor, "textDocument/hover", json!({})), -32600);
    assert_eq!(editor.exit(), 0);
}

#[test]
fn an_end_without_shutdown_is_a_failure() {
    assert_eq!(Editor::new(&GRAMMAR).exit(), 1);
    assert_eq!(Editor::new(&GRAMMAR).finish(), 1);
    let mut editor = Editor::new(&GRAMMAR);
    editor.send("Content-Length: 18446744073709551615\r\n\r\n{");
    assert_eq!(editor.finish(), 1);
}

#[test]
fn what_is_no_message_is_refused_and_the_session_goes_on() {
    let mut editor = Editor::new(&[]);
    let deep = "[".repeat(10_000);
    for (body, id, code) in [
        ("{oops", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[1]", Value::Null, -32600),
        (r#"{"id": 7, "method": 5}"#, json!(7), -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
    ] {
        editor.send(framed(body));
        let answer = editor.receive();
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)));
    }
    editor.send(b"noise\xFF\r\nContent-Length: many\r\n\r\n{}");
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
}

#[test]
fn bad_requests_get_errors_or_empty_answers() {
    let mut editor = Editor::new(&GRAMMAR);
    assert_eq!(code(&mut editor, "workspace/unheard", json!({})), -32601);
    assert_eq!(code(&mut editor, "textDocument/unheard", json!({})), -32601);
    editor.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    editor.notify("$/cancelRequest", json!({ "id": 1 }));
    for method in ["definition", "references", "hover", "completion", "prepareRename", "rename"] {
        let method = format!("textDocument/{method}");
        assert_eq!(code(&mut editor, &method, json!([])), -32602);
        let mut params = editor.at("a.peg", "‸Start");
        params["newName"] = "Other".into();
        params["position"]["line"] = (-1).into();
        assert_eq!(code(&mut editor, &method, params.clone()), -32602);
        params["position"]["line"] = u64::MAX.into();
        assert_eq!(editor.request(&method, params.clone()), Ok(Value::Null));
        params["position"] = json!({ "line": 0, "character": u64::MAX });
        editor.request(&method, params.clone()).unwrap();
        for uri in [editor.uri("missing.peg"), editor.uri(""), "file://%FF".into(), String::new()] {
            params["textDocument"]["uri"] = uri.into();
            let answer = editor.request(&method, params.clone()).unwrap();
            assert!(answer.is_null() || answer == json!([]), "{answer}");
        }
    }
    assert!(editor.notices.iter().any(|it| it["method"] == "window/logMessage"));
}

#[test]
fn a_burst_of_edits_is_checked_together() {
    let mut editor = Editor::new(&GRAMMAR);
    let edit = |version: usize| {
        let document = json!({ "uri": editor.uri("a.peg"), "version": version });
        let changes = json!([{ "text": format!("Start <- N{version};") }]);
        let params = json!({ "textDocument": document, "contentChanges": changes });
        framed(json!({ "method": "textDocument/didChange", "params": params }))
    };
    editor.send((100..300).map(edit).collect::<String>());
    editor.published();
    let last = &editor.notices.last().unwrap()["params"];
    assert_eq!(last["version"], 299);
    assert!(last["diagnostics"].to_string().contains("`N299`"));
    assert!(editor.notices.len() < 100);
}

#[test]
fn search_paths_come_from_the_call_and_from_the_editor() {
    let files = [("one/a.peg", "A <- 'a';"), ("two/b.peg", "B <- 'b';")];
    let mut editor = Editor::spawn(&files, &["-I", "a/b/c/grün #1/one"]);
    let wrong = json!({ "initializationOptions": { "searchPath": [1] } });
    assert_eq!(code(&mut editor, "initialize", wrong), -32602);
    editor.initialize(json!({
        "capabilities": { "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } },
        "workspaceFolders": [{ "uri": editor.uri(""), "name": "project" }],
        "initializationOptions": { "searchPath": ["two"] },
    }));
    editor.open("main.peg", "import 'a.peg'; import 'b.peg'; Start <- A B;");
    assert_eq!(editor.problems(), [""; 0]);
    assert_eq!(editor.places("definition", "main.peg", "‸B;"), ["two/b.peg:1 B"]);
    assert_eq!(editor.notices[0]["method"], "client/registerCapability");
}
