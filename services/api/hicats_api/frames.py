"""Messages between the API and its helpers: a line of JSON, then a body of bytes."""

import json
from typing import IO, Any


def send(pipe: IO[bytes], head: dict[str, Any], body: bytes = b"") -> None:
    """Write one message."""
    pipe.write(json.dumps([head, len(body)]).encode() + b"\n")
    pipe.write(body)
    pipe.flush()


def receive(pipe: IO[bytes]) -> tuple[dict[str, Any], bytes]:
    """Read one message. Raises `EOFError` if the other side has gone."""
    line = pipe.readline()
    if not line.endswith(b"\n"):
        raise EOFError
    head, length = json.loads(line)
    body = pipe.read(length)
    if len(body) < length:
        raise EOFError
    return head, body
