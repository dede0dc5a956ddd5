#!/usr/bin/env python3
"""Imports published pest grammars, compares them with `pest_vm`, and compiles their parsers.

Cargo downloads their crates. The grammars, their samples and their imports go to `corpora/pest/`,
where the benchmark finds them. Exits with 1 if a check fails.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import products

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "corpora" / "pest"
VERSIONS = {
    "async-graphql-parser": "7.2.1",
    "handlebars": "6.4.4",
    "html_parser": "0.7.0",
    "json5": "0.4.1",
    "pest_grammars": "2.9.5",
    "pest_meta": "2.9.7",
    "py_literal": "0.4.0",
}


class Grammar(NamedTuple):
    name: str
    crate: str
    path: str
    starts: str
    # The extension of its samples, which may be in any of the crates.
    samples: str


GRAMMARS = [
    Grammar("json", "pest_grammars", "src/grammars/json.pest", "json", "json"),
    Grammar("toml", "pest_grammars", "src/grammars/toml.pest", "toml", "toml"),
    Grammar("http", "pest_grammars", "src/grammars/http.pest", "http", "http"),
    Grammar("sql", "pest_grammars", "src/grammars/sql.pest", "Command", "sql"),
    Grammar("pest", "pest_meta", "src/grammar.pest", "grammar_rules", "pest"),
    Grammar("handlebars", "handlebars", "src/grammar.pest", "handlebars", "hbs"),
    Grammar(
        "graphql",
        "async-graphql-parser",
        "src/graphql.pest",
        "executable_document,service_document",
        "graphql",
    ),
    Grammar("json5", "json5", "src/json5.pest", "text", "json5"),
    Grammar("py_literal", "py_literal", "src/grammar.pest", "start", "py"),
    Grammar("html", "html_parser", "src/grammar/rules.pest", "html", "html"),
]


def package(name: str, dependencies: list[str], code: str) -> list[str]:
    """Writes a crate, and returns the arguments that name it to Cargo."""
    folder = FOLDER / name
    (folder / "src").mkdir(parents=True, exist_ok=True)
    head = ["[package]", f'name = "{name}"', 'edition = "2024"', "[workspace]", "[dependencies]"]
    (folder / "Cargo.toml").write_text("\n".join(head + dependencies) + "\n")
    (folder / "src" / "lib.rs").write_text(code)
    return ["--quiet", "--manifest-path", str(folder / "Cargo.toml")]


def download() -> dict[str, Path]:
    """The folder of each crate."""
    wanted = [f'{name} = "={version}"' for name, version in VERSIONS.items()]
    command = ["cargo", "metadata", "--format-version=1", *package("sources", wanted, "")]
    found = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    folders = {it["name"]: Path(it["manifest_path"]).parent for it in found["packages"]}
    return {name: folders[name] for name in VERSIONS}


def agrees(binary: str, grammar: Grammar, crates: dict[str, Path]) -> bool:
    print(grammar.name, flush=True)
    samples = sorted(it for crate in crates.values() for it in crate.rglob(f"*.{grammar.samples}"))
    original = shutil.copy(crates[grammar.crate] / grammar.path, FOLDER / f"{grammar.name}.pest")
    (FOLDER / grammar.name).mkdir(exist_ok=True)
    for index, sample in enumerate(samples):
        shutil.copy(sample, FOLDER / grammar.name / f"{index:02}-{sample.name}")
    files = [original, FOLDER / f"{grammar.name}.rs"]
    return subprocess.run([binary, *files, grammar.starts, *samples], cwd=ROOT).returncode == 0


def compiles() -> bool:
    modules = [f'pub mod {it.name} {{ include!("../../{it.name}.rs"); }}\n' for it in GRAMMARS]
    runtime = f"oopeg-runtime.path = {json.dumps(str(ROOT / 'oopeg-runtime'))}"
    parsers = package("parsers", [runtime], "#![deny(warnings)]\n" + "".join(modules))
    command = ["cargo", "check", *parsers, "--target-dir", str(ROOT / "target")]
    return subprocess.run(command).returncode == 0


def main() -> int:
    crates, binary = download(), products.debug()["pest_agreement"]
    agreed = [agrees(binary, grammar, crates) for grammar in GRAMMARS]
    return 0 if all(agreed) and compiles() else 1


if __name__ == "__main__":
    sys.exit(main())
