#!/usr/bin/env python3
"""Downloads real Java and C code into `corpora/` and checks the example parsers on it.

Exits with 1 if a check misses its threshold, and with 2 if one cannot be run.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import c_corpus
import java_corpus

ROOT = Path(__file__).resolve().parent.parent
CHECKS = {"java": java_corpus.check, "c": c_corpus.check}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", action="store_true", help="check a fixed sample, in debug builds")
    parser.add_argument("language", nargs="?", choices=CHECKS, help="the default is both")
    options = parser.parse_args()

    corpora = ROOT / "corpora"
    corpora.mkdir(exist_ok=True)
    languages = [options.language] if options.language else list(CHECKS)
    try:
        passed = [CHECKS[language](ROOT, corpora, options.sample) for language in languages]
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
