"""Who may talk to the workbench: the page at its own address, and nobody else."""

from __future__ import annotations

import secrets

from flask import Flask, Response, abort, request

HOST = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(app: Flask, port: int, token: str) -> None:
    """Require the token on every path. It is no cookie, since those go to every port of a host."""
    # A browser leaves out HTTP's own port.
    host = HOST if port == 80 else f"{HOST}:{port}"

    @app.before_request
    def admit() -> None:
        if request.headers.get("Host") != host:
            abort(403, f"The workbench answers at {host} only.")
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, "The workbench answers its own page only.")
        given = request.path[1:].partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            abort(
                403, "Open the whole address that `etcs workbench` printed; each run has its own."
            )

    @app.after_request
    def confine(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
