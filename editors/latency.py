#!/usr/bin/env python3
"""Prints the time from an edit to fresh diagnostics, beside the time that the command line takes for the model."""

import argparse
import json
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

DEBOUNCE_MS = 200


class Session:
    """One model, open in a running server."""

    def __init__(self, to_server: IO[bytes], from_server: IO[bytes], model: Path) -> None:
        self.to_server = to_server
        self.from_server = from_server
        self.uri = model.resolve().as_uri()
        self.version = 0
        text = model.read_bytes().decode("utf-8-sig", errors="replace")
        self.middle_line = text.count("\n") // 2
        options = {"debounceMs": DEBOUNCE_MS}
        self.send({"id": 1, "method": "initialize", "params": {"capabilities": {}, "initializationOptions": options}})
        self.notify("initialized", {})
        item = {"uri": self.uri, "languageId": "ifc", "version": self.version, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        self.await_diagnostics()

    def send(self, message: dict[str, Any]) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.to_server.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.to_server.flush()

    def notify(self, method: str, params: dict[str, Any]) -> None:
        self.send({"method": method, "params": params})

    def await_diagnostics(self) -> None:
        while header := self.from_server.readline():
            self.from_server.readline()
            message = json.loads(self.from_server.read(int(header.split(b":")[1])))
            if message.get("params", {}).get("version") == self.version:
                return
        raise SystemExit("the server ended")

    def edit(self) -> None:
        """Types a space in the middle of the model, and waits for the diagnostics."""
        self.version += 1
        place = {"line": self.middle_line, "character": 0}
        changes = [{"range": {"start": place, "end": place}, "text": " "}]
        document = {"uri": self.uri, "version": self.version}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})
        self.await_diagnostics()


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="a release build of ifclint")
    parser.add_argument("model", type=Path)
    parser.add_argument("--runs", type=int, default=11)
    arguments = parser.parse_args()

    def check() -> None:
        command = [arguments.binary, "check", "--format", "json", arguments.model]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode not in (0, 1):
            raise SystemExit("the model cannot be checked")

    with subprocess.Popen([arguments.binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        session = Session(server.stdin, server.stdout, arguments.model)
        # The two take turns, so that other load on the machine weighs on both alike.
        runs = [(milliseconds(check), milliseconds(session.edit)) for _ in range(arguments.runs)]
        server.stdin.close()

    command_line, editor = (statistics.median(times) for times in zip(*runs, strict=True))
    print(f"{arguments.model.name}, {arguments.model.stat().st_size / 1e6:.1f} MB, median of {arguments.runs} runs")
    print(f"command line          {command_line:6.0f} ms")
    print(f"edit to diagnostics   {editor:6.0f} ms")
    print(f"  less the debounce   {editor - DEBOUNCE_MS:6.0f} ms")


if __name__ == "__main__":
    main()
