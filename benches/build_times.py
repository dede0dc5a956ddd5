#!/usr/bin/env python3
"""Measures what OOPEG costs at build time, on crates made in a temporary folder.

json  a clean debug build of a minimal JSON crate, with OOPEG and with LALRPOP
java  the Java grammar: generating after an edit, debug and release builds, and code size

Downloads are done before any timing. Run it on an idle machine; it takes some minutes.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent

OOPEG_DEPENDENCIES = f"""
[dependencies]
oopeg-runtime = {{ path = {json.dumps(str(ROOT / "oopeg-runtime"), ensure_ascii=False)} }}

[build-dependencies]
oopeg-gen = {{ path = {json.dumps(str(ROOT / "oopeg-gen"), ensure_ascii=False)} }}
"""

# Cargo compiles a path dependency incrementally, which a clean build pays for. This has it
# compiled as one from git or a registry is, and as LALRPOP is.
AS_IF_DOWNLOADED = """
[profile.dev.package."*"]
incremental = false
"""

MAIN = """
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    std::process::exit(std::hint::black_box(PARSE).is_err().into());
}
"""

LALRPOP_TYPES = """
lalrpop_util::lalrpop_mod!(json);

#[allow(dead_code)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Object(Vec<(String, Value)>),
    Array(Vec<Value>),
    String(String),
    Number(String),
    Boolean(bool),
    Null,
}
"""

LALRPOP_GRAMMAR = r'''
use crate::Value;

grammar;

pub Value: Value = {
    "{" <List<(<Text> ":" <Value>)>?> "}" => Value::Object(<>.unwrap_or_default()),
    "[" <List<Value>?> "]" => Value::Array(<>.unwrap_or_default()),
    Text => Value::String(<>),
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => Value::Number(<>.into()),
    "true" => Value::Boolean(true),
    "false" => Value::Boolean(false),
    "null" => Value::Null,
};

Text: String = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# => <>.into();

List<T>: Vec<T> = {
    T => vec![<>],
    <mut list:List<T>> "," <item:T> => { list.push(item); list },
};
'''


class Crate:
    """A binary crate outside any workspace, with its own target folder."""

    def __init__(self, folder: Path, dependencies: str) -> None:
        self.folder = folder
        package = f'[package]\nname = "{folder.name}"\nversion = "0.0.0"\nedition = "2024"\n'
        self.write("Cargo.toml", f"{package}\n[workspace]\n{dependencies}")
        self.write("build.rs", "fn main() {}\n")
        self.write("src/main.rs", MAIN.replace("PARSE", "text.parse::<u8>()"))
        # Cargo keeps the locked versions of the crates that it needs, and drops the rest.
        shutil.copy(ROOT / "benches/Cargo.lock", folder)
        self.cargo("fetch")

    def write(self, name: str, text: str) -> None:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")

    def use_grammar(self, name: str) -> None:
        """Makes the program parse its input with the rule `Start` of `name`.peg."""
        call = f'oopeg_gen::compile("{name}.peg")'
        self.write("build.rs", f"fn main() -> Result<(), oopeg_gen::Error> {{ {call} }}\n")
        module = f'mod syntax {{ oopeg_runtime::include_grammar!("{name}"); }}\n'
        start = "syntax::java::Start" if name == "java" else "syntax::Start"
        self.write("src/main.rs", module + MAIN.replace("PARSE", f"{start}::parse(&text)"))

    def cargo(self, *arguments: str) -> str:
        # An empty wrapper turns off any compiler cache.
        settings = {"CARGO_TARGET_DIR": str(self.folder / "target"), "RUSTC_WRAPPER": ""}
        return run(["cargo", *arguments], self.folder, settings)

    def build(self, profile: str) -> float:
        """Builds, and returns the seconds that it took."""
        start = time.perf_counter()
        self.cargo("build", "--offline", *profile_flags(profile))
        return time.perf_counter() - start

    def program(self, profile: str) -> Path:
        return self.folder / "target" / profile / self.folder.name

    def check(self, profile: str, text: str) -> None:
        """Fails unless the program accepts the text."""
        run([str(self.program(profile))], self.folder, {}, text)

    def build_script(self) -> tuple[Path, Path]:
        """The executable of the debug build script, and the folder that it writes to."""
        lines = self.cargo("build", "--offline", "--message-format=json").splitlines()
        messages: list[dict[str, Any]] = [json.loads(line) for line in lines]
        ours = [each for each in messages if self.folder.name in each.get("package_id", "")]
        scripts = (each for each in ours if each.get("target", {}).get("kind") == ["custom-build"])
        out_dir = next(each["out_dir"] for each in ours if "out_dir" in each)
        return Path(next(scripts)["filenames"][0]), Path(out_dir)

    def stripped_size(self) -> int:
        """The bytes of the release program without its symbols."""
        stripped = self.folder / "stripped"
        run(["strip", "-o", str(stripped), str(self.program("release"))], self.folder, {})
        return stripped.stat().st_size


def profile_flags(profile: str) -> list[str]:
    return ["--release"] if profile == "release" else []


def run(command: list[str], folder: Path, settings: dict[str, str], text: str = "") -> str:
    """Runs a command and returns its output. A failure ends the script."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | settings,
            input=text,
            capture_output=True,
            encoding="utf-8",
        )
    except OSError as error:
        sys.exit(f"error: cannot run {command[0]}: {error}")
    if done.returncode != 0:
        sys.exit(f"{done.stderr}error: `{' '.join(command)}` failed")
    return done.stdout


def row(name: str, figure: str, target: str = "", is_met: bool = True) -> None:
    verdict = "" if not target else "met" if is_met else "MISSED"
    print(f"| {name:<52} | {figure:>12} | {target:>6} | {verdict:>7} |", flush=True)


def oopeg_json(folder: Path, dependencies: str) -> Crate:
    crate = Crate(folder, dependencies)
    shutil.copy(ROOT / "examples/json/json.peg", crate.folder)
    crate.use_grammar("json")
    return crate


def lalrpop_json(folder: Path) -> Crate:
    manifest = tomllib.loads((ROOT / "benches/Cargo.toml").read_text(encoding="utf-8"))
    version = manifest["build-dependencies"]["lalrpop"]
    features = '["lexer", "unicode"]'
    crate = Crate(
        folder / "json-lalrpop",
        f'[dependencies]\nlalrpop-util = {{ version = "{version}", features = {features} }}\n'
        f'[build-dependencies]\nlalrpop = "{version}"\n',
    )
    crate.write("build.rs", "fn main() { lalrpop::process_src().unwrap(); }\n")
    crate.write("src/json.lalrpop", LALRPOP_GRAMMAR)
    parse = "json::ValueParser::new().parse(&text)"
    crate.write("src/main.rs", LALRPOP_TYPES + MAIN.replace("PARSE", parse))
    return crate


def measure_json(folder: Path, rounds: int) -> None:
    crates = [
        oopeg_json(folder / "json-oopeg", OOPEG_DEPENDENCIES + AS_IF_DOWNLOADED),
        oopeg_json(folder / "json-path", OOPEG_DEPENDENCIES),
        lalrpop_json(folder),
    ]
    times: list[list[float]] = [[] for _ in crates]
    for _ in range(rounds):
        for crate, seconds in zip(crates, times):
            crate.cargo("clean")
            seconds.append(crate.build("debug"))
            crate.check("debug", '{"a": [1, true]}')
    ours, by_path, theirs = map(min, times)
    row("JSON, clean debug build, OOPEG", f"{ours:.1f} s")
    row("JSON, the same with OOPEG as a path dependency", f"{by_path:.1f} s")
    row("JSON, clean debug build, LALRPOP", f"{theirs:.1f} s")
    row("JSON, our time over LALRPOP's", f"{ours / theirs:.2f}×", "≤ 1×", ours <= theirs)


def edit_grammar(crate: Crate, number: int) -> None:
    """Adds a rule, so that the generated code changes."""
    with (crate.folder / "java.peg").open("a", encoding="utf-8") as grammar:
        grammar.write(f"\n#[allow(unused_rule)] Edit{number} <- 'edit';\n")


def measure_edits(crate: Crate, rounds: int) -> None:
    script, out_dir = crate.build_script()
    code = (out_dir / "java.rs").read_bytes()
    row("Java, generated code", f"{len(code) / 1e3:.0f} kB")
    row("Java, generated code, lines", f"{len(code.splitlines())}")
    times = []
    for number in range(rounds):
        edit_grammar(crate, number)
        start = time.perf_counter()
        run([str(script)], crate.folder, {"OUT_DIR": str(out_dir)})
        times.append(time.perf_counter() - start)
    best = min(times)
    row("Java, unoptimised build script after an edit", f"{best:.2f} s", "< 2 s", best < 2)
    edit_grammar(crate, rounds)
    row("Java, whole debug build after an edit", f"{crate.build('debug'):.1f} s")


def measure_java(folder: Path, rounds: int) -> None:
    """Builds the dependencies first, so that the parser's own share shows."""
    crate = Crate(folder / "java-oopeg", OOPEG_DEPENDENCIES)
    dependencies = {profile: crate.build(profile) for profile in ("debug", "release")}
    empty_size = crate.stripped_size()
    example = ROOT / "examples/java"
    for grammar in example.rglob("*.peg"):
        crate.write(str(grammar.relative_to(example)), grammar.read_text(encoding="utf-8"))
    crate.use_grammar("java")
    for profile, seconds in dependencies.items():
        row(f"Java, {profile} build, dependencies", f"{seconds:.1f} s")
        row(f"Java, {profile} build, generating and compiling", f"{crate.build(profile):.1f} s")
        crate.check(profile, "class A { int b = 1; }")
    added = crate.stripped_size() - empty_size
    row("Java, what `parse` adds to a stripped release program", f"{added / 1e3:.0f} kB")
    measure_edits(crate, rounds)


def main() -> None:
    parts = {"json": measure_json, "java": measure_java}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", nargs="?", choices=parts, help="run only this part")
    parser.add_argument("--rounds", type=int, default=2, help="keep the best of so many runs")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    print(f"| {'build':<52} | {'figure':>12} | target | verdict |")
    print(f"| {'-' * 52} | {'-' * 11}: | -----: | ------: |", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for name in [options.part] if options.part else parts:
            parts[name](Path(folder), options.rounds)


if __name__ == "__main__":
    main()
