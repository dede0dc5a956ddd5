"""Drives headless Chromium through chromedriver, which listens on loopback."""

import json
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--window-size=1280,900",
]
PATIENCE_SECONDS = 15
ENTER, ESCAPE, END = "\ue007", "\ue00c", "\ue010"
LEFT, RIGHT, DOWN = "\ue012", "\ue014", "\ue015"


class Browser:
    """A window. Clicks and keys go through the browser's own handling of input."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.session = "/session"

    def call(self, path: str, body: object = None, method: str = "POST") -> Any:
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, self.session + path, json.dumps(body or {}))
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        if response.status != 200:
            raise AssertionError(f"{path}: {value['message']}")
        return value

    def open(self, page: Path) -> None:
        self.call("/url", {"url": page.as_uri()})

    def evaluate(self, expression: str) -> Any:
        """The value of JavaScript, in which `all(selector)` is an array of elements."""
        script = f"const all = (it) => [...document.querySelectorAll(it)]; return {expression};"
        return self.call("/execute/sync", {"script": script, "args": []})

    def expect(self, expression: str, wanted: object) -> None:
        """Waits until the JavaScript has this value."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (found := self.evaluate(expression)) != wanted:
            if time.monotonic() > deadline:
                raise AssertionError(f"{expression}\n  is {found!a}\n  not {wanted!a}")
            time.sleep(0.02)

    def point(self, shape: str, click: bool = True) -> None:
        """Moves to the left half of the element or range that the JavaScript gives."""
        box = self.evaluate(f"({shape}).getBoundingClientRect().toJSON()")
        x, y = box["x"] + box["width"] * 0.4, box["y"] + box["height"] / 2
        steps: list[object] = [{"type": "pointerMove", "duration": 0, "x": int(x), "y": int(y)}]
        steps += [{"type": it, "button": 0} for it in ("pointerDown", "pointerUp") if click]
        self.call("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]})

    def press(self, keys: str) -> None:
        steps = [{"type": it, "value": key} for key in keys for it in ("keyDown", "keyUp")]
        self.call("/actions", {"actions": [{"type": "key", "id": "keys", "actions": steps}]})

    def complaints(self) -> list[str]:
        """The errors of scripts and of the page's policy since the last call."""
        entries = self.call("/se/log", {"type": "browser"})
        return [entry["message"] for entry in entries if entry["level"] == "SEVERE"]


def program(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise FileNotFoundError(f"`{name}` is not on PATH")
    return path


@contextmanager
def start(profile: Path) -> Iterator[Browser]:
    """Starts a browser that keeps its files in `profile`."""
    flags = [*FLAGS, f"--user-data-dir={profile}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    wishes = {
        "goog:chromeOptions": {"binary": program("chromium"), "args": flags},
        "goog:loggingPrefs": {"browser": "SEVERE"},
    }
    command = [program("chromedriver"), "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as driver:
        try:
            ports = (re.search(r"successfully on port (\d+)", it) for it in driver.stdout or [])
            port = next(filter(None, ports), None)
            if port is None:
                raise OSError("chromedriver did not start")
            browser = Browser(int(port[1]))
            session = browser.call("", {"capabilities": {"alwaysMatch": wishes}})
            browser.session += "/" + session["sessionId"]
            try:
                yield browser
            finally:
                browser.call("", method="DELETE")
        finally:
            driver.terminate()
