#!/usr/bin/env python3
"""Runs a JSON parser over Nicolas Seriot's JSONTestSuite:  json_suite.py PARSER FOLDER

A file named `y_…` must be accepted and one named `n_…` rejected. None may crash the parser.
"""
import subprocess
import sys
from pathlib import Path

EXIT_CODES: dict[str, set[int]] = {"y": {0}, "n": {1}, "i": {0, 1}}


def is_right(parser: str, path: Path) -> bool:
    status: int = subprocess.run([parser, path], capture_output=True, timeout=60).returncode
    if status not in EXIT_CODES[path.name[0]]:
        print(f"{path.name}: exit {status}")
        return False
    return True


def main(parser: str, folder: str) -> int:
    verdicts: list[bool] = [is_right(parser, path) for path in sorted(Path(folder).glob("[yni]_*.json"))]
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
