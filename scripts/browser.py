#!/usr/bin/env python3
"""Tests the pages of `oopeg parse --format html` and `oopeg doc` in headless Chromium.

Needs `chromium` and `chromedriver` on PATH. Exits with 1 if a check fails, and with 2 if the
checks cannot be run.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import chromium
from chromium import DOWN, END, ENTER, ESCAPE, LEFT, RIGHT, Browser

LISTS = r"""
/// A list of [Item]s. <img src=x onerror="window.ran=1"> [Run](javascript:window.ran=1)
Start <- _ Item*;
#[recover(';' _)]
Item = List / Word / '</svg><script>window.ran=1</script>!';
List <- '(' _ (Item+ / Nothing) ')' _;
Nothing <- '';
Word <- [^ \r\n();!] [^ \r\n();]* _;
"""
HOSTILE = "</script><script>window.ran=1</script><!--\"'&lt"
SELECTED_ROW = "all('.row[aria-selected=true] .kind').map((it) => it.textContent)"
PATH = "all('#path button').map((it) => it.textContent)"


@dataclass
class Bench:
    binary: Path
    folder: Path
    browser: Browser
    pages: int = 0

    def show(self, arguments: str, files: dict[str, str], code: int = 0) -> None:
        """Runs the command among the files, and opens the page that it prints."""
        for name, text in {"lists.peg": LISTS, **files}.items():
            (self.folder / name).write_bytes(text.encode())
        command = [str(self.binary), *arguments.split()]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, check=False)
        if run.returncode != code:
            raise AssertionError(f"`{arguments}` exits with {run.returncode}: {run.stderr!r}")
        self.pages += 1
        page = self.folder / f"page{self.pages}.html"
        page.write_bytes(run.stdout)
        self.browser.open(page)

    def parse(self, text: str, flags: str = "", code: int = 0) -> None:
        self.show(f"parse lists.peg input --format html {flags}", {"input": text}, code)


def marked(name: str) -> str:
    return f"all('mark.{name}').map((it) => it.textContent).join('')"


def in_view(selector: str, pane: str) -> str:
    box, view = (f"all({json.dumps(it)})[0]?.getBoundingClientRect()" for it in (selector, pane))
    return f"{box}?.top >= {view}.top - 1 && {box}?.bottom <= {view}.bottom + 1"


def character(text: str) -> str:
    """The range of the first such text in the input."""
    return f"""((text) => {{
        const nodes = all('#text *').flatMap((it) => [...it.childNodes]);
        const node = nodes.find((it) => it.nodeValue?.includes(text));
        const [range, start] = [new Range(), node.nodeValue.indexOf(text)];
        range.setStart(node, start);
        range.setEnd(node, start + text.length);
        return range;
    }})({json.dumps(text)})"""


def row(node: int) -> str:
    return f"all('#node-{node} .kind')[0]"


def tree_and_text_mark_each_other(bench: Bench, browser: Browser) -> None:
    bench.parse(f"\ngrün 😀𝒳\r\n(日本 {HOSTILE}\r\n ()) a\0\x1b\u202ez")
    words = ["grün", "😀𝒳", "日本", HOSTILE, "a␀␛\ufffdz"]
    for node, word in zip([1, 2, 4, 5, 8], words):
        browser.point(row(node))
        browser.expect(marked("selected"), word)
    browser.point(row(3), click=False)
    browser.expect(marked("hovered"), f"(日本 {HOSTILE}\r\n ())")
    browser.point(row(7))
    browser.expect("all('mark.selected').map((it) => it.className)", ["caret selected"])
    browser.expect("all('mark.selected')[0].previousSibling.nodeValue", " (")

    browser.point("all('#collapse')[0]")
    browser.expect("all('.row').length", 5)
    browser.point(character("本"))
    browser.expect(PATH, ["Start", "List", "Word"])
    browser.expect("all('.row[aria-selected=true] .excerpt')[0].textContent", '"日本"')
    browser.expect("all('#place')[0].textContent", "3:2 (18..24)")
    browser.point(character("𝒳"))
    browser.expect(marked("selected"), "😀𝒳")
    browser.point(character("("))
    browser.expect(PATH, ["Start", "List"])


def keys_move_and_fold(bench: Bench, browser: Browser) -> None:
    bench.parse("a (b c) d")
    browser.evaluate("all('#tree')[0].focus()")
    browser.press(DOWN * 3 + LEFT + DOWN)
    browser.expect(marked("selected"), "d")
    browser.press(ESCAPE + DOWN * 3 + RIGHT * 2)
    browser.expect(marked("selected"), "b")
    browser.evaluate("all('#text')[0].focus()")
    browser.press(RIGHT)
    browser.expect(marked("selected"), "c")


def a_deep_tree_is_usable(bench: Bench, browser: Browser) -> None:
    bench.parse("(" * 5000 + "é" + ")" * 5000)
    browser.point("all('#expand')[0]")
    browser.point(row(0))
    browser.press(END)
    browser.expect(in_view("mark.selected", "#text"), True)
    browser.press(ESCAPE)
    browser.point("all('#collapse')[0]")
    browser.point(character("é"))
    browser.expect(SELECTED_ROW, ["Word"])
    browser.expect("all('.row[aria-selected=true]')[0].ariaLevel", "5002")
    browser.expect(in_view(".row[aria-selected=true]", "#tree"), True)
    browser.expect(f"{PATH}.filter((it) => it !== 'List')", ["Start", "4,963 levels", "Word"])


def a_long_text_scrolls_to_a_node(bench: Bench, browser: Browser) -> None:
    bench.parse("".join(f"(é {line})\n" for line in range(10_000)))
    browser.point(row(0))
    browser.press(END)
    browser.expect(marked("selected"), "(é 9999)")
    browser.expect(in_view("mark.selected", "#text"), True)
    browser.point(character("9998"))
    browser.expect(PATH, ["Start", "List", "Word"])
    browser.expect(marked("selected"), "9998")


def errors_are_marked(bench: Bench, browser: Browser) -> None:
    bench.parse("😀\n" * 200 + "é !", code=1)
    browser.expect(marked("error"), "!")
    browser.expect(in_view("mark.error", "#text"), True)
    browser.expect("all('#errors li').map((it) => it.textContent.slice(0, 6))", ["201:3:"])
    bench.parse("(é !; b (😀 !; c", "--recover", code=1)
    browser.expect("all('mark.error').length === all('#errors li').length", True)
    browser.expect("all('.row').length > 0 && all('#errors li').length > 1", True)


def menus_choose_inputs_and_readings(bench: Bench, browser: Browser) -> None:
    files = {"pairs.peg": "S <- S S | 'é';", "<i>": "é", "two": "ééé"}
    bench.show("parse pairs.peg <i> two --all --format html", files)
    browser.expect("all('#inputs option').map((it) => it.text)", ["<i>", "two"])
    browser.evaluate("all('#inputs')[0].focus()")
    browser.press(DOWN)
    browser.point(row(1))
    browser.expect(marked("selected"), "éé")
    browser.evaluate("all('#readings')[0].focus()")
    browser.press(DOWN)
    browser.point(row(1))
    browser.expect(marked("selected"), "é")


def a_reference_is_linked_and_filtered(bench: Bench, browser: Browser) -> None:
    bench.show("doc lists.peg", {})
    browser.expect("all('img, body script, a:not([href^=\"#\"])').length", 0)
    browser.point("all('#rule-Start svg a[href=\"#rule-Item\"]')[0]")
    browser.expect("all(':target h4').map((it) => it.textContent)", ["Item"])
    browser.expect(
        "all(':target svg text').map((it) => it.textContent)",
        ["List", "Word", "</svg><script>window.ran=1</script>!"],
    )
    browser.press("/noth")
    browser.expect("all('#index li:not([hidden])').map((it) => it.textContent)", ["Nothing"])
    browser.press(ENTER)
    browser.expect("location.hash", "#rule-Nothing")


CHECKS = [
    tree_and_text_mark_each_other,
    keys_move_and_fold,
    a_deep_tree_is_usable,
    a_long_text_scrolls_to_a_node,
    errors_are_marked,
    menus_choose_inputs_and_readings,
    a_reference_is_linked_and_filtered,
]


def run_checks(bench: Bench) -> bool:
    passed = True
    for check in CHECKS:
        try:
            check(bench, bench.browser)
            bench.browser.expect("window.ran ?? null", None)
            if complaints := bench.browser.complaints():
                raise AssertionError("\n".join(complaints))
            print(f"ok: {check.__name__}")
        except AssertionError as error:
            print(f"FAILED: {check.__name__}: {error}", *bench.browser.complaints(), sep="\n")
            passed = False
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the `oopeg` command")
    binary = parser.parse_args().binary.resolve()
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            with chromium.start(Path(folder) / "profile") as browser:
                return 0 if run_checks(Bench(binary, Path(folder), browser)) else 1
    except (OSError, AssertionError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
