#!/usr/bin/env python3
"""Checks a release as its users get it: from the packages, and from a git URL.

Each way installs the command outside the checkout, and follows the manual with it. The git URL is
that of the latest commit. Exits with 1 if a step fails.
"""

import argparse
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> None:
    subprocess.run(command, check=True, cwd=cwd, env=os.environ | variables)


def all_packages() -> list[dict[str, Any]]:
    command = ["cargo", "metadata", "--format-version=1"]
    output = subprocess.run(command, check=True, cwd=ROOT, stdout=subprocess.PIPE).stdout
    return json.loads(output)["packages"]


def rust_version(package: dict[str, Any]) -> list[int]:
    return [int(part) for part in (package["rust_version"] or "1.0").split(".")[:2]]


def from_packages(folder: Path) -> list[str | Path]:
    """Unpacks the packages in place of the registry's, and returns what `cargo install` takes."""
    packages = all_packages()
    ours = [it for it in packages if it["source"] is None and it["publish"] != []]
    if newer := [it["name"] for it in packages if rust_version(it) > rust_version(ours[0])]:
        sys.exit(f"error: {', '.join(newer)} need a newer Rust than the packages state")
    # Installing builds them all, so `cargo package` need not.
    names = [f"--package={it['name']}" for it in ours]
    run("cargo", "package", "--quiet", "--no-verify", "--allow-dirty", *names)
    patches = ["[patch.crates-io]"]
    for package in ours:
        stem = f"{package['name']}-{package['version']}"
        with tarfile.open(TARGET / "package" / f"{stem}.crate") as archive:
            archive.extractall(folder)
        if package["name"] != "oopeg-cli":
            patches.append(f"{package['name']}.path = {json.dumps(stem)}")
    (folder / ".cargo").mkdir()
    (folder / ".cargo" / "config.toml").write_text("\n".join(patches) + "\n")
    return ["--path", next(folder.glob("oopeg-cli-*"))]


def from_git(_folder: Path) -> list[str | Path]:
    return ["--git", ROOT.as_uri(), "oopeg-cli"]


SOURCES = {"packages": from_packages, "git": from_git}


def check(source: str) -> None:
    print(f"from {source}", flush=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        install = ["cargo", "install", "--quiet", "--debug", "--root", name]
        run(*install, "--target-dir", TARGET, *SOURCES[source](folder), cwd=folder)
        test = ["cargo", "test", "--quiet", "--test", "manual"]
        run(*test, OOPEG_BIN=str(folder / "bin" / "oopeg"), TMPDIR=name)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", nargs="?", choices=SOURCES, help="the default is both")
    chosen = parser.parse_args().source
    try:
        for source in [chosen] if chosen else SOURCES:
            check(source)
    except subprocess.CalledProcessError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
