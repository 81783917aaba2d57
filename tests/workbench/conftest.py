import shutil
import threading

import pytest

from etcs_codec.formats.captures.found import Options
from etcs_codec.workbench.app import make_app
from etcs_codec.workbench.server import listen

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.fixture
def client_with(monkeypatch):
    """A client of the application, with no socket, for which each input is read whole."""
    monkeypatch.setattr("etcs_codec.workbench.app._SHORT_READ_S", 60)

    def make(**options):
        app = make_app(8026, "token", Options(**options))
        app.config |= {"SERVER_NAME": "127.0.0.1:8026", "TESTING": True}
        return app.test_client()

    return make


@pytest.fixture
def client(client_with):
    return client_with()


@pytest.fixture(scope="module")
def context():
    if not CHROMIUM:
        pytest.skip("chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        context = browser.new_context(viewport={"width": 1400, "height": 900})
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.new_page()
        yield context
        browser.close()


@pytest.fixture
def serve():
    """Start a workbench, perhaps on a file, and give its address."""
    servers = []

    def start(file=None):
        server, address = listen(file, 0, Options())
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        servers.append(server)
        return address

    yield start
    for server in servers:
        server.shutdown()


@pytest.fixture
def visit(context, serve):
    """Open a new workbench. A console message, or a request elsewhere, fails the test."""
    heard, addresses, [tab] = [], [], context.pages
    listeners = {
        "console": lambda message: heard.append(message.text),
        "pageerror": lambda error: heard.append(error.stack),
        "request": lambda sent: sent.url.startswith(addresses[0]) or heard.append(sent.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def open_page(file=None):
        addresses.append(serve(file))
        tab.goto(addresses[0])
        tab.wait_for_selector("#sheet h1" if file else "#welcome")
        return tab

    yield open_page
    for other in context.pages[1:]:
        other.close()
    tab.evaluate("localStorage.clear()")
    tab.goto("about:blank")
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert heard == []


@pytest.fixture
def page(visit):
    return visit()


@pytest.fixture(scope="session")
def plan_file(examples, tmp_path_factory, command):
    folder = tmp_path_factory.mktemp("station") / "plan"
    assert command("plan", examples / "small-station", "--out", folder).exit_code == 0
    return folder / "plan.json"
