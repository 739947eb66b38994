"""Keeps other sites out. A browser lets any page send requests to this computer."""

import re

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_BYTES = 65_536
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?", re.IGNORECASE)
_HEADERS = [
    (
        b"content-security-policy",
        b"default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    ),
    (b"x-content-type-options", b"nosniff"),
    (b"cache-control", b"no-store"),
]


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        objection = _objection(scope["method"], Headers(scope=scope)) if "method" in scope else None
        await (PlainTextResponse(*objection) if objection else self._app)(scope, receive, sending)


def _objection(method: str, headers: Headers) -> tuple[str, int] | None:
    host = headers.get("host", "")
    if not _LOOPBACK.fullmatch(host) or headers.get("origin", f"http://{host}") != f"http://{host}":
        return "The designer answers only its own page. Open the address that it printed.", 403
    if method != "POST":
        return None
    length = headers.get("content-length", "")
    if "transfer-encoding" in headers or not length.isdecimal():
        return "The request must state its length.", 411
    if len(length) > 9 or int(length) > MOST_BYTES:
        return f"A request may have at most {MOST_BYTES} bytes.", 413
    # No other site can send this type without asking first.
    if headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        return "The request must be application/json.", 415
    return None
