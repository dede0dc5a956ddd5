"""Checks `example-java` on the JDK's sources, against javac's own parser.

A deletion removes one token, drawn uniformly, without joining its neighbours.

For recovery, a token is deleted in each of three outermost methods or constructors of a
file. It may be any token of the header or body, braces included, whose deletion alone
makes javac's parser reject the file. A file passes if it gives exactly three errors,
each where the first error is when that deletion is the only one. Files with fewer than
three such methods are left out.
"""

import json
import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import java_setup
import products

SEED = 1
SAMPLE_STEP = 30
MOST_SHOWN = 5

Token = tuple[int, int]


@dataclass(frozen=True)
class Verdict:
    """What `JavacOracle.java` says about a file."""

    name: str
    counts: list[int]
    single: list[Token]
    triple: list[Token]


@dataclass(frozen=True)
class Tool:
    """A command that answers each line of its input with a line of JSON."""

    command: list[str]
    folder: Path

    def ask(self, arguments: list[str], lines: Sequence[str]) -> list[Any]:
        """Shares the lines among a few processes, and returns the answers in order."""
        shares = min(os.cpu_count() or 1, 4)
        with ThreadPoolExecutor(shares) as pool:
            parts = pool.map(lambda i: self.ask_one(arguments, lines[i::shares]), range(shares))
        answers: list[Any] = [None] * len(lines)
        for index, part in enumerate(parts):
            answers[index::shares] = part
        return answers

    def ask_one(self, arguments: list[str], lines: Sequence[str]) -> list[Any]:
        """Gives all the lines to one process."""
        text = "".join(f"{line}\n" for line in lines).encode()
        command = self.command + arguments
        output = subprocess.check_output(command, cwd=self.folder, input=text)
        return [json.loads(line) for line in output.splitlines()]


def check(root: Path, corpora: Path, sample: bool) -> bool:
    """Runs every check, prints a line for each, and says whether all of them pass."""
    jdk = java_setup.jdk_sources(corpora)
    binaries = products.debug() if sample else products.release("example-java")
    probe = Tool([binaries["probe"]], jdk)
    names = sorted(path.relative_to(jdk).as_posix() for path in jdk.rglob("*.java"))
    names = names[::SAMPLE_STEP] if sample else names
    if not _all_parse([binaries["example-java"], *(names if sample else ["."])], jdk, len(names)):
        return False
    base = [name for name in names if name.startswith("java.base/")]
    verdicts = _ask_javac(root, jdk, base)
    return all(
        [
            _counts_agree(probe, verdicts),
            _rejects_deletions(probe, [verdict for verdict in verdicts if verdict.single]),
            _recovers(probe, [verdict for verdict in verdicts if verdict.triple]),
            _engine_agrees(probe, "optimized", base if sample else names),
            # With no passes the engine is some twenty times slower.
            _engine_agrees(probe, "unoptimized", base[::5] if sample else names),
        ]
    )


def _all_parse(command: list[str], jdk: Path, files: int) -> bool:
    run = subprocess.run(command, cwd=jdk, stdout=subprocess.PIPE, text=True)
    summary = run.stdout.strip()
    passed = files > 0 and run.returncode == 0 and summary == f"{files} of {files} files parsed"
    print(f"{'ok' if passed else 'FAILED'}: java: {summary}", flush=True)
    return passed


def _ask_javac(root: Path, jdk: Path, names: list[str]) -> list[Verdict]:
    command = [str(java_setup.java_launcher()), "-XX:+UseSerialGC"]
    for package in ["parser", "util"]:
        command.append(f"--add-exports=jdk.compiler/com.sun.tools.javac.{package}=ALL-UNNAMED")
    oracle = Tool([*command, str(root / "scripts" / "JavacOracle.java")], jdk)
    answers = oracle.ask_one([".", str(SEED)], names)
    return [Verdict(name, **answer) for name, answer in zip(names, answers, strict=True)]


def _counts_agree(probe: Tool, verdicts: list[Verdict]) -> bool:
    ours = probe.ask(["counts"], [verdict.name for verdict in verdicts])
    misses = [
        f"{verdict.name}: {counts}, but javac finds {verdict.counts}"
        for verdict, counts in zip(verdicts, ours)
        if counts != verdict.counts
    ]
    return _report("have javac's class, method and lambda counts", misses, len(verdicts), 100)


def _rejects_deletions(probe: Tool, verdicts: list[Verdict]) -> bool:
    mutants = [_mutant(verdict.name, verdict.single) for verdict in verdicts]
    found = probe.ask(["errors"], mutants)
    misses = [mutant for mutant, errors in zip(mutants, found) if not errors]
    return _report("that javac rejects after a deletion are rejected", misses, len(verdicts), 99)


def _recovers(probe: Tool, verdicts: list[Verdict]) -> bool:
    mutants = [_mutant(verdict.name, verdict.triple) for verdict in verdicts]
    together = probe.ask(["errors"], mutants)
    singles = [_mutant(verdict.name, [token]) for verdict in verdicts for token in verdict.triple]
    alone = probe.ask(["errors"], singles)
    misses = []
    for index, (mutant, found) in enumerate(zip(mutants, together)):
        wanted = [errors[0] if errors else None for errors in alone[3 * index : 3 * index + 3]]
        if found != wanted:
            misses.append(f"{mutant}: errors at {found}, not at {wanted}")
    return _report("with three deletions give just those three errors", misses, len(verdicts), 90)


def _engine_agrees(probe: Tool, engine: str, names: list[str]) -> bool:
    misses = [name for name, same in zip(names, probe.ask([engine], names)) if not same]
    return _report(f"get the same tree from the {engine} engine", misses, len(names), 100)


def _mutant(name: str, tokens: list[Token]) -> str:
    return "\t".join([name, *(f"{start}..{end}" for start, end in tokens)])


def _report(claim: str, misses: list[str], total: int, percent: int) -> bool:
    good = total - len(misses)
    passed = total > 0 and good * 100 >= total * percent
    share = f"{good / max(total, 1):.2%}, needs {percent}%"
    status = "ok" if passed else "FAILED"
    print(f"{status}: java: {good} of {total} files {claim} ({share})", flush=True)
    if not passed:
        print("".join(f"    {miss}\n" for miss in misses[:MOST_SHOWN]), end="", flush=True)
    return passed
