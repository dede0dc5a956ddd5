//! A grammar gives the same parser however and wherever it was saved.

use oopeg_gen::Config;

use crate::support::Folder;

const MAIN: &str = "import \"wörter liste/words.peg\";

/// A list of größer things.
///
/// ```
/// not Rust
/// ```
Start <- Word (',' _ Word)*
    / ~(?x) [0-9]+ # digits
        \\.~; /* a block
comment */
";
const WORDS: &str = "/// A word.\nWord <- [a-zß𝄞]+ _;\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn generate(save: fn(&str) -> Vec<u8>) -> String {
    let folder = Folder::new();
    folder.write("wörter liste/words.peg", save(WORDS));
    let generated = Config::new().generate(folder.write("my grammar.peg", save(MAIN))).unwrap();
    assert_eq!(generated.warnings, []);
    generated.code
}

#[test]
fn every_way_of_saving_gives_the_same_code() {
    let clean = generate(|text| text.into());
    let same = |name, save| assert!(generate(save) == clean, "{name} changes the code");
    same("another folder", |text| text.into());
    same("a byte-order mark", |text| format!("\u{FEFF}{text}").into());
    same("CRLF", |text| text.replace('\n', "\r\n").into());
    same("CR", |text| text.replace('\n', "\r").into());
    same("tabs", |text| text.replace("    /", "\t/").replace(" <- ", "\t<-\t").into());
    same("trailing spaces", |text| text.replace(".\n", ". \t\n").replace(";\n", ";  \n").into());
    same("no final newline", |text| text.trim_end().into());
    same("a comment on the last line", |text| format!("{text}// the end").into());
    same("UTF-16LE", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes));
    same("UTF-16BE", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes));
    same("unmarked UTF-16", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes));
}

#[test]
fn line_ends_do_not_move_a_diagnostic() {
    for end in ["\n", "\r\n", "\r"] {
        let error = Config::new().load_str(&format!("\u{FEFF}// é{end}{end}Start <- 'é' Nope;"));
        assert_eq!(error.unwrap_err().diagnostics()[0].location().unwrap().to_string(), "3:14");
    }
}

#[test]
fn another_encoding_is_named_with_its_place() {
    let folder = Folder::new();
    let latin = folder.write("latin.peg", b"Start <- Word;\nWord <- 'gr\xFCn';");
    let importer = folder.write("main.peg", "import 'latin.peg'; Main <- Word;");
    for path in [latin, importer] {
        let error = Config::new().check(path).unwrap_err();
        let [only] = error.diagnostics() else { panic!("{error}") };
        assert!(only.message().contains("latin.peg:2:12: byte 0xFC is not valid UTF-8"), "{only}");
    }
}

#[test]
fn an_import_is_read_once_and_beside_its_importer_first() {
    let folder = Folder::new();
    folder.write("lib/word.peg", "Word <- 'far';");
    folder.write("lib/number.peg", "import '../main.peg'; Number <- [0-9];");
    folder.write("word.peg", "import './main.peg'; Word <- 'near';");
    let text =
        "import 'word.peg'; import 'lib/../word.peg'; import 'number.peg'; Start <- Word Number;";
    let config = Config::new().search_path(folder.path("lib"));
    let grammar = config.load(folder.write("main.peg", text)).unwrap();
    assert_eq!(grammar.parser("Start").unwrap().recognize("near1"), Ok(()));
}
