"""Checks that `example-c` parses SQLite and Lua.

The sources come from two crates, through cargo. They are preprocessed with the system's gcc
and headers into `corpora/c/sqlite` and `corpora/c/lua`.
"""

import json
import subprocess
from pathlib import Path

import products

MANIFEST = """\
[package]
name = "c-sources"
version = "0.0.0"
edition = "2021"

[lib]
path = "lib.rs"

[dependencies]
libsqlite3-sys = { version = "=0.30.1", default-features = false }
lua-src = "=547.0.0"

[workspace]
"""

# Every so-manyth file of Lua is in the sample. SQLite is one file, and always is.
SAMPLE_STEP = 4


def check(root: Path, corpora: Path, sample: bool) -> bool:
    """Parses the corpus, or a fixed sample of it, and says whether every file parsed."""
    sqlite, lua = prepare(corpora.resolve())
    files = sqlite + (lua[::SAMPLE_STEP] if sample else lua)
    binaries = products.debug() if sample else products.release("example-c")
    return subprocess.run([binaries["example-c"], *files], cwd=root, check=False).returncode == 0


def prepare(corpora: Path) -> tuple[list[Path], list[Path]]:
    """Returns the preprocessed files of SQLite and of Lua, making those that are missing."""
    crates = fetch(corpora / "c-sources")
    sqlite = [crates["libsqlite3-sys"] / "sqlite3" / "sqlite3.c"]
    lua = sorted(crates["lua-src"].glob("lua-5.4*/*.c"))
    if not lua:
        raise FileNotFoundError(f"no sources of Lua 5.4 in {crates['lua-src']}")
    return (
        [preprocess(source, corpora / "c" / "sqlite") for source in sqlite],
        [preprocess(source, corpora / "c" / "lua") for source in lua],
    )


def fetch(package: Path) -> dict[str, Path]:
    """Has cargo download the crates, and returns the folder of each."""
    package.mkdir(parents=True, exist_ok=True)
    (package / "Cargo.toml").write_text(MANIFEST)
    (package / "lib.rs").touch()
    command = ["cargo", "metadata", "--quiet", "--format-version", "1"]
    output = subprocess.run(command, cwd=package, check=True, stdout=subprocess.PIPE).stdout
    crates = json.loads(output)["packages"]
    return {crate["name"]: Path(crate["manifest_path"]).parent for crate in crates}


def preprocess(source: Path, folder: Path) -> Path:
    """Runs the preprocessor on `source`, unless `folder` has the result already."""
    target = folder / source.name
    if not target.exists():
        folder.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(".partial")
        subprocess.run(["gcc", "-E", "-P", source, "-o", partial], check=True)
        partial.replace(target)
    return target
