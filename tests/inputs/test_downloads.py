import gzip
import hashlib
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from agglom import InputError
from agglom.core.notes import Notes
from agglom.inputs.catalogue import read_input
from agglom.inputs.files import downloads
from agglom.inputs.sources import Inputs, Source
from tests.test_cases import CASES
from tests.workflow.harness import Study

CONTENT = b"industry,lon,lat\n1,5,50\n1,6,51\n"
OUTAGE = b"<!DOCTYPE html><title>Down for maintenance</title>"
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()
CUT_TRI = (CASES / "reading/downloads/tri-download-cut-short/tri.csv").read_bytes()


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked += 1
        behaviour = self.server.script.pop(0) if self.server.script else 200
        self.server.agent = self.headers["User-Agent"]
        if isinstance(behaviour, dict):
            self.send_response(429)
            self.send_header("Retry-After", behaviour["wait"])
            return self.end_headers()
        if isinstance(behaviour, list):
            self.protocol_version = "HTTP/1.1"
            self.send_response(200)
            self.send_header("Transfer-Encoding", "chunked")
            self.end_headers()
            return self.wfile.write(
                b"".join(b"%x\r\n%s\r\n" % (len(r), r) for r in [*behaviour, b""])
            )
        content = behaviour if isinstance(behaviour, bytes) else CONTENT
        self.send_response(behaviour if isinstance(behaviour, int) else 200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content[:9] if behaviour == "cut" else content)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "user_cache_path", lambda _: tmp_path)
    monkeypatch.setattr("pooch.core.time.sleep", lambda _: None)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Publisher) as server:
        server.asked, server.script = 0, []
        server.url = f"http://127.0.0.1:{server.server_port}/plants.csv"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize("sha256", [None, CHECKSUM])
def test_a_download_is_retried_and_then_kept(server, sha256, capsys):
    server.script = [503, "cut", OUTAGE]
    for _ in range(2):
        (path,) = downloads.local_files(Source(url=server.url, sha256=sha256))
        assert path.read_bytes() == CONTENT and server.asked == 4
    assert "Downloading plants.csv" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("script", "sha256", "words"),
    [
        ([404] * 4, None, "HTTP 404"),
        ([OUTAGE] * 4, None, "127.0.0.1.* a web page.*downloads"),
        ([CUT_TRI] * 4, None, "cut short.* 4 attempts"),
        ([gzip.compress(CONTENT)[:-9]] * 4, None, "cut short"),
        ([{"wait": "7200"}], None, "asks to wait 120 minutes"),
        ([], "0" * 64, "checksum"),
    ],
)
def test_a_failed_download_is_a_clear_error_and_leaves_no_file(
    server, tmp_path, script, sha256, words
):
    server.script = list(script)
    with pytest.raises(InputError, match=words):
        downloads.local_files(Source(url=server.url, sha256=sha256))
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    "ending", [b"2,7,52", b"Source: simulated", b"These figures are simulated", b"\nEnd"]
)
def test_a_whole_file_with_no_last_line_end_is_accepted(server, ending):
    server.script = [CONTENT + ending]
    (path,) = downloads.local_files(Source(url=server.url))
    assert path.read_bytes() == CONTENT + ending and server.asked == 1


def test_the_size_limit_counts_bytes_and_not_chunks(server, monkeypatch):
    rows = [CONTENT, *[b"1,7,52\n"] * 1000]
    server.script = [rows, rows]
    monkeypatch.setattr(downloads, "MAX_DOWNLOAD", len(b"".join(rows)) - 1)
    with pytest.raises(InputError, match="larger than the limit"):
        downloads.local_files(Source(url=server.url))
    monkeypatch.setattr(downloads, "MAX_DOWNLOAD", len(b"".join(rows)))
    assert len(read_input("establishments", Inputs(establishments=server.url), Notes())) == 1002


def test_a_download_names_agglom_and_waits_as_long_as_it_is_told(server, monkeypatch):
    pauses = []
    monkeypatch.setattr(downloads.time, "sleep", pauses.append)
    server.script = [{"wait": "40"}, {"wait": formatdate(time.time() + 100, usegmt=True)}]
    downloads.local_files(Source(url=server.url, user_agent="office@example.org"))
    assert [pause for pause in pauses if pause > 10] == [40, pytest.approx(100, abs=20)]
    assert server.agent.startswith("agglom/") and server.agent.endswith(" office@example.org")


def test_a_run_shows_its_download_and_records_the_hash(server, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    study = Study.of(
        {"inputs": {"establishments": server.url}, "localization": {}}, tmp_path, tmp_path / "out"
    )
    ran = study.attempt()
    assert ran.returncode == 0 and "Downloading plants.csv" in ran.stderr, ran.stderr
    assert CHECKSUM in (study.output / "manifest.json").read_text() and server.asked == 1


def test_a_download_that_cannot_be_read_is_fetched_again(server):
    server.script, inputs = [b"Service unavailable\n"], Inputs(establishments=server.url)
    with pytest.raises(InputError, match=r"came from http://127.0.0.1.*downloads"):
        read_input("establishments", inputs, Notes())
    assert len(read_input("establishments", inputs, Notes())) == 2


def test_a_download_error_hides_the_password_and_the_key(server, capsys):
    server.script = [404] * 4
    url = server.url.replace("://", "://me:hunter2@") + "?api_key=sesame&format=TSV"
    with pytest.raises(InputError, match="format=TSV") as raised:
        downloads.local_files(Source(url=url))
    shown = str(raised.value) + capsys.readouterr().err
    assert "hunter2" not in shown and "sesame" not in shown
