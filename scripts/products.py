"""Has cargo build programs of this workspace."""

import json
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def debug() -> dict[str, str]:
    """The path of each program and example by its name. After `cargo test` they are all fresh."""
    return _build("--bins", "--examples")


def release(package: str) -> dict[str, str]:
    """The same for one package, optimised."""
    return _build("--release", "--package", package, "--bins", "--examples")


def _build(*arguments: str) -> dict[str, str]:
    command = ["cargo", "build", "--quiet", "--message-format=json-render-diagnostics", *arguments]
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    messages = map(json.loads, output.splitlines())
    return {it["target"]["name"]: it["executable"] for it in messages if it.get("executable")}
