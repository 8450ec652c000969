"""The sender of ../retry.shsm, as a program might have it. It knows nothing of Gradus."""

from collections.abc import Callable
from decimal import Decimal

TIMEOUT = 2
DEADLINE = 10


class Sender:
    def __init__(self, emit: Callable[[str], None]) -> None:
        self.emit = emit
        self.phase = "Start"
        self.attempt = 0
        self.now = self.requested_at = self.sent_at = Decimal(0)

    def request(self) -> None:
        if self.phase == "Start":
            self.requested_at = self.now
            self._send()

    def ack(self) -> None:
        if self.phase == "Wait":
            self.phase = "Success"
            self.emit("delivered")

    def tick(self, now: Decimal) -> None:
        self.now = now
        if self.phase == "Wait" and now - self.sent_at > TIMEOUT:
            self._time_out()

    def _send(self) -> None:
        self.attempt += 1
        self.phase = "Wait"
        self.sent_at = self.now
        self.emit("message")

    def _time_out(self) -> None:
        if self.attempt == 2:
            self.phase = "Abort"
            self.emit("gave_up")
        elif self.now - self.requested_at < DEADLINE:
            self._send()
        else:
            self.phase = "Fail"
