"""An editor for tests and benchmarks: it starts `gradus lsp` and talks to it over pipes."""

import json
import os
import re
import select
import subprocess
import tempfile
import time
from collections import Counter

PATIENCE = 120  # Seconds. It only turns a hang into a failure.
CAPABILITIES = {
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "publishDiagnostics": {"relatedInformation": True},
    },
    "window": {"showDocument": {"support": True}, "workDoneProgress": True},
    "workspace": {"codeLens": {"refreshSupport": True}},
}


class ServerError(Exception):
    def __init__(self, error):
        super().__init__(f"{error['code']}: {error['message']}")
        self.code = error["code"]


def frame(message):
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n" % len(body) + body


def position_at(text, offset):
    lines = re.split(r"\r\n|\r|\n", text[:offset])
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def offset_at(text, position):
    start = ([0] + [end.end() for end in re.finditer(r"\r\n|\r|\n", text)])[position["line"]]
    units = text[start:].encode("utf-16-le")[: 2 * position["character"]]
    return start + len(units.decode("utf-16-le"))


def text_in(text, span):
    return text[offset_at(text, span["start"]) : offset_at(text, span["end"])]


def apply_edits(text, edits):
    for edit in sorted(edits, key=lambda e: -offset_at(text, e["range"]["start"])):
        start, end = (offset_at(text, edit["range"][side]) for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    return text


class Client:
    def __init__(self, program):
        self.errors = tempfile.TemporaryFile()
        self.process = subprocess.Popen([program, "lsp"], stdin=subprocess.PIPE, bufsize=0,
                                        stdout=subprocess.PIPE, stderr=self.errors)
        self.unread = bytearray()
        self.log = []  # Every message from the server.
        self.asked = 0
        self.replies = {}
        self.diagnostics = {}
        self.results = {}
        self.configuration = None

    def initialize(self, settings=None, folder=None, capabilities=CAPABILITIES, **more):
        options = {"resultNotifications": True, "workspaceNotifications": True, "settings": settings}
        result = self.request("initialize", {
            "processId": None, "rootUri": folder and folder.as_uri(), "capabilities": capabilities,
            "initializationOptions": options, **more})
        self.notify("initialized", {})
        return result

    def write(self, data):
        self.process.stdin.write(data)

    def notify(self, method, params=None):
        self.write(frame({"jsonrpc": "2.0", "method": method, "params": params}))

    def ask(self, method, params=None):
        self.asked += 1
        self.write(frame({"jsonrpc": "2.0", "id": self.asked, "method": method, "params": params}))
        return self.asked

    def answer(self, number):
        self.wait(lambda: number in self.replies)
        if "error" in self.replies[number]:
            raise ServerError(self.replies[number]["error"])
        return self.replies[number]["result"]

    def request(self, method, params=None):
        return self.answer(self.ask(method, params))

    def sent(self, method):
        """The parameters of the server's messages with this method."""
        return [message.get("params") for message in self.log if message.get("method") == method]

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "the awaited message never came"
            assert self.receive(), f"the server has ended: {self.stderr()}"

    def receive(self):
        """Takes one message, or returns False at the end. Anything but protocol fails."""
        while b"\r\n\r\n" not in self.unread:
            if not self._read():
                assert self.unread == b""
                return False
        header, self.unread = self.unread.split(b"\r\n\r\n", 1)
        length = int(re.fullmatch(rb"Content-Length: (\d+)", header)[1])
        while len(self.unread) < length:
            assert self._read()
        message, self.unread = json.loads(self.unread[:length]), self.unread[length:]
        assert message["jsonrpc"] == "2.0"
        self.log.append(message)
        self._handle(message)
        return True

    def _read(self):
        assert select.select([self.process.stdout], [], [], PATIENCE)[0], "the server hangs"
        data = os.read(self.process.stdout.fileno(), 1 << 20)
        self.unread += data
        return data != b""

    def _handle(self, message):
        method, params = message.get("method"), message.get("params")
        if method is None:
            assert ("result" in message) != ("error" in message)
            self.replies[message["id"]] = message
        elif method == "textDocument/publishDiagnostics":
            self.diagnostics[params["uri"]] = params["diagnostics"]
        elif method == "gradus/resultsChanged":
            self.results[params["uri"]] = params
        elif "id" in message and not self.process.stdin.closed:
            result = [self.configuration] if method == "workspace/configuration" else None
            self.write(frame({"jsonrpc": "2.0", "id": message["id"], "result": result}))

    def stderr(self):
        self.errors.seek(0)
        return self.errors.read().decode(errors="replace")

    def finish(self):
        """Closes the pipe and returns the exit status. Each request must have had one reply."""
        self.process.stdin.close()
        while self.receive():
            pass
        status = self.process.wait(PATIENCE)
        assert self.stderr() == ""
        replies = Counter(message["id"] for message in self.log if "method" not in message)
        assert [n for n in range(1, self.asked + 1) if replies[n] != 1] == []
        return status

    def shut_down(self):
        self.request("shutdown")
        self.notify("exit")
        assert self.finish() == 0

    def open(self, uri, text):
        return Document(self, uri, text)


class Document:
    """An open buffer. A place is a piece of its text, in which `^` marks the cursor."""

    def __init__(self, client, uri, text):
        self.client, self.uri, self.text, self.version = client, uri, text, 1
        self.id = {"textDocument": {"uri": uri}}
        client.results.pop(uri, None)
        client.notify("textDocument/didOpen", {
            "textDocument": {"uri": uri, "languageId": "shsm", "version": 1, "text": text}})

    def position(self, place):
        start = self.text.index(place.replace("^", ""))
        return position_at(self.text, start + max(place.find("^"), 0))

    def change(self, changes):
        self.version += 1
        self.client.notify("textDocument/didChange", {
            "textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": changes})

    def splice(self, start, end, new):
        span = {"start": position_at(self.text, start), "end": position_at(self.text, end)}
        self.text = self.text[:start] + new + self.text[end:]
        self.change([{"range": span, "text": new}])

    def replace(self, old, new):
        start = self.text.index(old)
        self.splice(start, start + len(old), new)

    def save(self):
        self.client.notify("textDocument/didSave", self.id)

    def close(self):
        self.client.notify("textDocument/didClose", self.id)

    def request(self, name, place=None, **params):
        if place is not None:
            params["position"] = self.position(place)
        return self.client.request(f"textDocument/{name}", {**self.id, **params})

    def gradus(self, name, **params):
        return self.client.request(f"gradus/{name}", {"uri": self.uri, **params})

    def published(self, condition=lambda results: True):
        """Waits for results of the present version that meet the condition; gives specs by name."""
        def ready():
            results = self.client.results.get(self.uri)
            return results and results["version"] == self.version and condition(results)
        self.client.wait(ready)
        return {spec["name"]: spec for spec in self.client.results[self.uri]["specs"]}

    def checked(self):
        """Waits until no check is under way and no verdict is stale."""
        return self.published(lambda r: not r["checking"] and not any(s["stale"] for s in r["specs"]))

    def check(self):
        return {spec["name"]: spec for spec in self.gradus("check")["specs"]}

    def diagnostics(self, code=None):
        return [d for d in self.client.diagnostics[self.uri] if code in (None, d["code"])]

    def text_in(self, located):
        return text_in(self.text, located.get("range", located))
