"""Runs the example and checks its answers. The arguments go to `cargo run`."""

import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).parent

# An input, the answers and the exit code.
CASES: list[tuple[bytes, str, int]] = [
    (b"", (FOLDER / "demo.out").read_text(), 0),
    (b"set d = -7\r\n\rget d * d / 2 - 1", "ok\nok\n23\nok\n", 0),
    (b"get 1 +\nget 2\n", "error at 1:8: unexpected end of input\n2\nok\n", 1),
    (b"get 1; get 2147483647 + 1", "1\nerror at 1:12: this does not fit in 32 bits\n", 1),
    (b"# \xc3\xa9\xff\n", "error at 1:4: this byte is not valid UTF-8\n", 1),
    (b" " * 155 + b"get 1\n", "1\nok\n", 0),
    (b" " * 156 + b"get 1\nget 2\n", "error at 1:161: the line is too long\n2\nok\n", 1),
    (b"get " + b"(" * 30 + b"1" + b")" * 30, "1\nok\n", 0),
    (b"get " + b"(" * 150, "error at 1:38: the input is nested too deeply\n", 1),
    (b"get " + b"(" * 16, "error at 1:21: unexpected end of input\n", 1),
    (b"get " + b"(" * 30, "error at 1:28: the storage's `FRAMES` is too small for this input\n", 1),
]


def main() -> None:
    command = ["cargo", "run", "-q", *sys.argv[1:]]
    for given, answers, code in CASES:
        run = subprocess.run(command, cwd=FOLDER, input=given, stdout=subprocess.PIPE)
        found = (run.stdout.decode(), run.returncode)
        if found != (answers, code):
            sys.exit(f"for {given!r}\nexpected {(answers, code)}\nfound {found}")


if __name__ == "__main__":
    main()
