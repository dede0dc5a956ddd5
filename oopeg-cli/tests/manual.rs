//! Follows each page of the manual in an empty folder, as a reader would.
//!
//! A block is a file if its first line is `// NAME`, or if `<!-- file: NAME -->` comes before it.
//! In a `console` block, each `$ command` must print the lines that follow it.
//!
//! `INSTA_UPDATE=always` rewrites those lines. `OOPEG_BIN` names another command to try.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

struct Reader {
    folder: PathBuf,
    commands: usize,
}

impl Reader {
    /// The page, with what its commands really print.
    fn follow(&mut self, page: &str) -> String {
        let (mut seen, mut lines) = (String::new(), page.lines());
        while let Some(line) = lines.next() {
            let before = seen.lines().next_back().unwrap_or_default().to_owned();
            seen += &format!("{line}\n");
            let Some(language) = line.strip_prefix("```") else { continue };
            let block = lines.by_ref().take_while(|&line| line != "```");
            let block: String = block.map(|line| format!("{line}\n")).collect();
            if language == "console" {
                for command in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
                    seen += &format!("$ {command}\n{}", self.run(command));
                }
            } else {
                self.save(&before, &block);
                seen += &block;
            }
            seen += "```\n";
        }
        seen
    }

    fn save(&self, before: &str, block: &str) {
        let marked = before.strip_prefix("<!-- file: ").and_then(|it| it.strip_suffix(" -->"));
        let named = block.lines().next().and_then(|line| line.strip_prefix("// "));
        if let Some(name) = marked.or(named.filter(|name| !name.contains(' '))) {
            oopeg_gen::internal::write_if_changed(&self.folder.join(name), block).unwrap();
        }
    }

    fn run(&mut self, line: &str) -> String {
        self.commands += 1;
        if let Some(folder) = line.strip_prefix("cd ") {
            self.folder.push(folder);
            return String::new();
        }
        let output = shell().arg(format!("exec 2>&1; {line}")).current_dir(&self.folder).output();
        let output = output.unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success() || !printed.is_empty(), "`{line}` fails silently");
        printed.trim_end().lines().map(|line| format!("{}\n", line.trim_end())).collect()
    }
}

fn shell() -> Command {
    let other = env::var_os("OOPEG_BIN").map(PathBuf::from);
    let oopeg = other.as_deref().unwrap_or(Path::new(env!("CARGO_BIN_EXE_oopeg")));
    let path = env::var_os("PATH").unwrap();
    let path = oopeg.parent().map(PathBuf::from).into_iter().chain(env::split_paths(&path));
    let mut shell = Command::new("sh");
    shell.arg("-c").stdin(Stdio::null()).env("PATH", env::join_paths(path).unwrap());
    shell.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual"));
    // This workspace has fetched all that a crate needs which depends on the checkout.
    shell.env("CARGO_NET_OFFLINE", other.is_none().to_string()).env("CARGO_TERM_COLOR", "never");
    shell
}

#[test]
fn every_command_prints_what_the_manual_says() {
    let pages = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|it| it.unwrap().path());
    let mut commands = 0;
    for path in pages.chain([Path::new(ROOT).join("README.md")]) {
        let (page, folder) = (fs::read_to_string(&path).unwrap(), tempfile::tempdir().unwrap());
        let mut reader = Reader { folder: folder.path().into(), commands: 0 };
        let seen = reader.follow(&page);
        commands += reader.commands;
        if env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            oopeg_gen::internal::write_if_changed(&path, &seen).unwrap();
        } else {
            let diff = similar::TextDiff::from_lines(&page, &seen).unified_diff().to_string();
            assert!(diff.is_empty(), "{}:\n{diff}", path.display());
        }
    }
    assert!(commands > 10);
}
