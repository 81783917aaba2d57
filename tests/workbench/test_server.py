"""The command, and what its server refuses."""

import http.client
import json
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from report_samples import AUTHORITY

import etcs_codec as etcs
from etcs_codec.formats.captures.found import Options
from etcs_codec.workbench import server
from etcs_codec.workbench.app import MOST_DRAFT_BYTES
from etcs_codec.workbench.drafts import draft_of
from etcs_codec.workbench.shelf import MOST_BYTES


def test_the_command_prints_its_address_first_and_serves_the_file(examples):
    arguments = ["workbench", examples / "guardo/run.log", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", "etcs_codec", *arguments], **pipes) as child:
        try:
            address = urlsplit(child.stdout.readline().split()[-1])
            connection = http.client.HTTPConnection(address.hostname, address.port, timeout=60)
            connection.request("GET", f"{address.path}logs")
            [log] = json.load(connection.getresponse())
        finally:
            child.terminate()
        assert child.stderr.read() == ""
    assert (address.scheme, address.hostname, log["name"]) == ("http", "127.0.0.1", "run.log")


def test_each_run_listens_on_this_machine_alone_with_a_token_of_its_own():
    runs = [server.listen(None, 0, Options()) for _ in range(2)]
    assert {each.socket.getsockname()[0] for each, _ in runs} == {"127.0.0.1"}
    one, other = (urlsplit(address).path for _, address in runs)
    assert one != other
    assert len(one) > 32
    for each, _ in runs:
        each.server_close()


def test_a_taken_port_is_refused_if_named_and_else_passed_over(command, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = command("workbench", "--port", port, "--no-browser")
        monkeypatch.setattr(server, "USUAL_PORT", port)
        other, address = server.listen(None, None, Options())
        other.server_close()
    assert refused.exit_code == 2
    assert f"cannot listen on port {port}" in refused.stderr
    assert urlsplit(address).port != port


def test_a_file_that_is_missing_or_too_large_is_refused(command, tmp_path, monkeypatch):
    assert command("workbench", tmp_path / "run.log", "--port", 0, "--no-browser").exit_code == 2
    monkeypatch.setattr("etcs_codec.workbench.shelf.MOST_BYTES", 10)
    (tmp_path / "run.log").write_text(AUTHORITY)
    refused = command("workbench", tmp_path / "run.log", "--port", 0, "--no-browser")
    assert "beyond the limit of 10 bytes" in refused.stderr


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/token/", {}, 200),
        ("/token/logs", {"Origin": "http://127.0.0.1:8026"}, 200),
        ("/", {}, 403),
        ("/toke/logs", {}, 403),
        ("/tokén/logs", {}, 403),
        ("/workbench.js", {}, 403),
        ("/token/logs", {"Host": "other.example:8026"}, 403),
        ("/token/logs", {"Host": "127.0.0.1:8027"}, 403),
        ("/token/logs", {"Origin": "http://other.example"}, 403),
        ("/token/logs", {"Origin": "http://127.0.0.1:8027"}, 403),
        ("/token/logs", {"Origin": "null"}, 403),
        ("/token/static/main.js", {}, 404),
    ],
)
def test_only_its_own_page_is_answered(client, path, headers, status):
    response = client.get(path, headers=headers)
    assert response.status_code == status
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    assert "token" not in response.text


def test_a_files_name_is_text_and_never_opened(client, examples):
    name = str(examples / "guardo/run.log")
    key = client.post("/token/logs", data=name, query_string={"name": name}).json["key"]
    log = client.get(f"/token/logs/{key}?count=5").json
    assert log["count"] == log["damaged"] == 1


@pytest.mark.parametrize(("path", "most"), [("logs", MOST_BYTES), ("edit", MOST_DRAFT_BYTES)])
def test_too_much_is_refused_before_it_is_read(client, path, most):
    stated = {"CONTENT_LENGTH": str(most + 1)}
    response = client.post(f"/token/{path}", json={}, environ_overrides=stated)
    assert (response.status_code, f"{most:,} bytes" in response.text) == (413, True)


def test_only_the_latest_inputs_are_kept(client):
    keys = [client.post("/token/logs", data=AUTHORITY).json["key"] for _ in range(7)]
    assert [log["key"] for log in client.get("/token/logs").json] == keys[1:]
    assert "Paste or open it again" in client.get(f"/token/logs/{keys[0]}").text


@pytest.mark.parametrize("wrong", [None, 5, "x", [], [5], {}, {"raw": 5}, [{}] * 40])
def test_a_draft_of_the_wrong_shape_is_refused_or_read_but_breaks_nothing(client, wrong):
    places = [
        *[(key,) for key in draft_of(etcs.decode(AUTHORITY))],
        *[("parts", 0), ("parts", 0, "layout"), ("parts", 1, "values")],
        *[("parts", 0, "values", "M_VERSION"), ("parts", 4, "values", "links")],
    ]
    for *steps, last in places:
        holder = draft = draft_of(etcs.decode(AUTHORITY))
        for step in steps:
            holder = holder[step]
        holder[last] = wrong
        assert client.post("/token/edit", json=draft).status_code in (200, 400)


def test_a_draft_of_a_later_format_is_refused(client):
    response = client.post("/token/edit", json=draft_of(etcs.decode(AUTHORITY)) | {"format": 2})
    assert (response.status_code, "format 1 only" in response.text) == (400, True)
