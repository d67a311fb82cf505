"""LibreOffice's objects, as seen from our process through the bridge."""

import json
from collections.abc import Callable
from typing import IO, Any


class OfficeError(Exception):
    """LibreOffice refused a call."""


class Channel:
    """JSON lines to and from the bridge. `handle` serves a request that arrives while we wait for a reply."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self.handle: Callable[[dict[str, Any]], Any] = lambda _: None

    @property
    def office(self) -> "Remote":
        return Remote(self, 0)

    def serve(self) -> None:
        while line := self._incoming.readline():
            self._send({"result": self.handle(json.loads(line))})

    def request(self, held: int, do: str, name: str, given: tuple[Any, ...]) -> Any:
        self._send({"on": held, "do": do, "name": name, "with": given})
        # Changing a cell can make LibreOffice calculate one of our functions before it replies.
        while "function" in (reply := json.loads(self._incoming.readline())):
            self._send({"result": self.handle(reply)})
        if "failure" in reply:
            raise OfficeError(reply["failure"])
        return self._unpacked(reply["value"])

    def _send(self, message: dict[str, Any]) -> None:
        self._outgoing.write(
            json.dumps(message, default=lambda remote: {"held": remote._held}).encode() + b"\n"
        )
        self._outgoing.flush()

    def _unpacked(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self._unpacked(item) for item in value]
        return Remote(self, value["held"]) if isinstance(value, dict) else value


class Remote:
    """In UNO a property starts with a capital, and a method does not."""

    _channel: Channel
    _held: int

    def __init__(self, channel: Channel, held: int) -> None:
        vars(self).update(_channel=channel, _held=held)

    def __getattr__(self, name: str) -> Any:
        if name[0].isupper():
            return self._channel.request(self._held, "get", name, ())
        return lambda *given: self._channel.request(self._held, "call", name, given)

    def __setattr__(self, name: str, value: Any) -> None:
        self._channel.request(self._held, "set", name, (value,))


def set_all(target: Remote, **properties: Any) -> None:
    """In one call, which wants the names in order."""
    names = sorted(properties)
    target.setPropertyValues(names, [properties[name] for name in names])


def color_of(color: str) -> int:
    return int(color[1:], 16)


def property_values(office: Remote, **values: Any) -> list[Remote]:
    state = office.enum("beans.PropertyState", "DIRECT_VALUE")
    return [office.struct("beans.PropertyValue", name, 0, value, state) for name, value in values.items()]
