"""Listening for the page, on this machine's own address."""

from __future__ import annotations

import os
import secrets
import socket
from pathlib import Path
from typing import Any

from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from etcs_codec.errors import UsageError
from etcs_codec.formats.captures.found import Options
from etcs_codec.workbench.app import make_app
from etcs_codec.workbench.guard import HOST

# A browser keeps drafts by port, so the same one each time finds them again.
USUAL_PORT = 8026


class _QuietHandler(WSGIRequestHandler):
    timeout = 60

    def log(self, *_: Any) -> None:
        """Log nothing, since each request's path holds the token."""


def listen(file: Path | None, port: int | None, options: Options) -> tuple[BaseWSGIServer, str]:
    """A server that is ready to `serve_forever`, and the address of its page.

    With no `port`, the usual one if that is free, or else any.
    """
    with _bound(port) as listener:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        app = make_app(port, token, options, file)
        server = make_server(
            HOST, port, app, threaded=True, request_handler=_QuietHandler, fd=listener.fileno()
        )
    return server, f"http://{HOST}:{port}/{token}/"


def _bound(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _bound(0)
        cause = os.strerror(error.errno or 0)
        raise UsageError(
            f"cannot listen on port {port}: {cause}; --port 0 takes a free one"
        ) from None
