//! `oopeg fmt` on files, folders and standard input.

use std::fs;

use crate::Project;

const UNTIDY: &str = "// é\nStart<-Word+ ;Word=[a-z]_;";
const TIDY: &str = "// é\nStart <- Word+;\nWord   = [a-z] _;\n";

#[test]
fn standard_input_goes_to_standard_output() {
    let project = Project::new();
    for arguments in ["fmt", "fmt -"] {
        assert_eq!(project.run(arguments, UNTIDY).success(), TIDY);
        assert_eq!(project.run(arguments, TIDY).success(), TIDY);
    }
    assert_eq!(project.run("fmt --check", TIDY).success(), "");
    assert_eq!(project.run("fmt --check", UNTIDY).code, 1);
    project.run("fmt", "A <- 'a'").reports(2, "<stdin>:1:9");
}

#[test]
fn a_folder_means_its_grammars() {
    let project = Project::new();
    let found = ["a.peg", "deep/er/b.peg"];
    let skipped = [".git/c.peg", "deep/target/d.peg", "e.txt"];
    found.iter().chain(&skipped).for_each(|name| project.write(name, UNTIDY));
    assert_eq!(project.run("fmt .", "").success(), "");
    assert_eq!(found.map(|name| project.read(name).unwrap()), [TIDY; 2]);
    assert_eq!(skipped.map(|name| project.read(name).unwrap()), [UNTIDY; 3]);

    project.run("fmt .git deep/target e.txt", "").success();
    assert_eq!(skipped.map(|name| project.read(name).unwrap()), [TIDY; 3]);
}

#[test]
fn a_check_shows_the_changes_and_writes_nothing() {
    let project = Project::new();
    project.write("a.peg", "// \x1b[2J\r\nA<-'a';\r\n");
    project.write("b.peg", TIDY);
    let run = project.run("fmt --check a.peg b.peg ./a.peg", "");
    let diff = "--- a.peg\n+++ a.peg\n@@ -1,2 +1,2 @@\n // ␛[2J\n-A<-'a';\n+A <- 'a';\n";
    assert_eq!((run.code, &*run.out, &*run.err), (1, diff, ""));
    assert_eq!(project.read("a.peg").unwrap(), "// \x1b[2J\r\nA<-'a';\r\n");
}

#[test]
fn a_file_with_errors_is_left_and_the_others_are_done() {
    let project = Project::new();
    let broken: [&[u8]; 3] = [b"A<-'a'\nB<-'b';", b"A<-[z-a];", b"A<-'\xE9';"];
    for bytes in broken {
        project.write("a.peg", bytes);
        project.write("b.peg", UNTIDY);
        assert_eq!(project.run("fmt --check a.peg b.peg", "").code, 2);
        project.run("fmt a.peg b.peg", "").reports(2, "a.peg:1:");
        assert_eq!(fs::read(project.0.path().join("a.peg")).unwrap(), bytes);
        assert_eq!(project.read("b.peg").unwrap(), TIDY);
    }
    project.run("fmt missing.peg", "").reports(2, "cannot read missing.peg");
}

#[test]
fn encodings_and_line_ends_are_kept() {
    let project = Project::new();
    let encodings: [fn(String) -> Vec<u8>; 3] = [
        String::into_bytes,
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for (mark, end) in [("", "\n"), ("\u{FEFF}", "\r\n"), ("", "\r")] {
            let saved = |text: &str| encode(mark.to_owned() + &text.replace('\n', end));
            project.write("a.peg", saved(UNTIDY));
            project.run("fmt a.peg", "").success();
            assert_eq!(fs::read(project.0.path().join("a.peg")).unwrap(), saved(TIDY));
            project.run("fmt --check a.peg", "").success();
        }
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept_and_a_tidy_file_is_not_touched() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let project = Project::new();
    let path = |name| project.0.path().join(name);
    project.write("real.txt", UNTIDY);
    fs::set_permissions(path("real.txt"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.txt", path("link.peg")).unwrap();
    symlink(".", path("loop")).unwrap();
    project.run("fmt .", "").success();
    let written = fs::metadata(path("real.txt")).unwrap();
    assert_eq!((project.read("real.txt").unwrap(), written.mode() & 0o777), (TIDY.into(), 0o640));
    assert!(path("link.peg").is_symlink());

    project.run("fmt link.peg", "").success();
    assert_eq!(fs::metadata(path("real.txt")).unwrap().ino(), written.ino());
}

#[test]
fn what_other_commands_write_is_formatted() {
    let project = Project::new();
    let literals = ["\"a literal of some length\" ~ b"; 5].join(" | ");
    project.write("long.pest", format!("a = {{ {literals} }}\nb = {{ \"b\" }}\nccc = _{{ b }}"));
    let imported = project.run("import long.pest", "").out;
    project.write("long.peg", &imported);
    for text in [imported, project.run("expand long.peg", "").success()] {
        assert!(text.contains("\n   / 'a literal"), "{text}");
        project.run("fmt --check", text).success();
    }
}
