"""All that the generated tests know of the sender. It is written once, and never generated."""

from decimal import Decimal

import pytest
from sender import Sender


class Adapter:
    def reset(self, machine: str) -> None:
        self.outputs: list[str] = []
        self.sender = Sender(self.outputs.append)

    def advance_to(self, time: Decimal) -> None:
        self.sender.tick(time)

    def send(self, event: str) -> None:
        {"request": self.sender.request, "ack": self.sender.ack}[event]()

    def take_outputs(self) -> list[str]:
        outputs = self.outputs.copy()
        self.outputs.clear()
        return outputs

    def state(self) -> list[str]:
        if self.sender.phase in ("Wait", "Fail"):
            return [f"Try{self.sender.attempt}", self.sender.phase]
        return [self.sender.phase]


@pytest.fixture
def adapter() -> Adapter:
    return Adapter()
