"""Heavy work: its queue, its progress, and its worker processes."""

import io
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import requests
import waitress

from hazardmap.web import create_app, dispatch, sites
from hazardmap.web.problems import BusyError, ClientLeftError
from hazardmap.web.waiting import OneAtATime, Queue, Ticket
from tests.support import BOXES, write_wavy_vs30

SITES = b"name,lat,lon\nA,-32.89,-68.84\n"
# Each place's name is searched for, so this list lasts.
SLOW_SITES = ("place\n" + "".join(f"Villa {number}x\n" for number in range(150_000))).encode()
needs_proc = pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="finds processes through /proc")


def eventually(condition):
    """The condition's first true value. The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def living_processes():
    """The parent of each process that is alive, by its id."""
    parents = {}
    for file in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, parent = file.read_text().rpartition(")")[2].split()[:2]
            if state != "Z":
                parents[int(file.parent.name)] = int(parent)
    return parents


class Server:
    """`hazardmap serve` with a temporary folder of its own."""

    def __init__(self, process):
        self.process = process
        self.api = process.stdout.readline().strip() + "api/v1/"

    def workers(self):
        return [pid for pid, parent in living_processes().items() if parent == self.process.pid]

    def state(self, progress_id):
        return requests.get(f"{self.api}progress/{progress_id}", timeout=60).json()

    def screen(self):
        return requests.post(f"{self.api}batch", data=SITES, timeout=120)

    def held_worker(self):
        """A worker that is paused, so that the next heavy request lasts as long as the test needs."""
        assert self.screen().status_code == 200
        (worker,) = self.workers()
        os.kill(worker, signal.SIGSTOP)
        return worker

    def begin_upload(self, progress_id, state, body=SITES):
        connection = socket.create_connection(("127.0.0.1", urlsplit(self.api).port), timeout=120)
        head = f"POST /api/v1/batch HTTP/1.1\r\nHost: x\r\nProgress-Id: {progress_id}\r\nContent-Length: {len(body)}"
        connection.sendall(f"{head}\r\n\r\n".encode() + body)
        eventually(lambda: self.state(progress_id)["state"] == state)
        return connection


@contextmanager
def server_with(folder, *options):
    command = [sys.executable, "-m", "hazardmap", "serve", "--port", "0", *options]
    environment = {**os.environ, "TMPDIR": str(folder)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        server = Server(process)
        try:
            yield server
        finally:
            for worker in server.workers():
                with suppress(ProcessLookupError):
                    os.kill(worker, signal.SIGCONT)
            process.kill()


@needs_proc
def test_a_full_queue_refuses_heavy_work_and_leaves_lookups_free(tmp_path):
    with server_with(tmp_path, "--workers", "1", "--queue", "2", "--threads", "1") as server:
        worker = server.held_worker()
        first = server.begin_upload("first-upload", "running")
        with first, server.begin_upload("second-upload", "waiting") as second:
            with server.begin_upload("third-upload", "waiting"):
                assert server.state("third-upload")["ahead"] == 2
                for path in ("map?area=Sacaba", "report?q=Mendoza", "spectrum?q=Mendoza&format=png"):
                    refused = requests.get(server.api + path, timeout=60)
                    assert (refused.status_code, refused.json()["type"]) == (503, "urn:hazardmap:busy")
                    assert int(refused.headers["Retry-After"]) >= 1
                    assert "ETag" not in refused.headers
                assert server.screen().status_code == 503
                assert requests.get(f"{server.api}lookup?q=Mendoza", timeout=60).status_code == 200
                log = "thickness,vs\n30,300\n"
                assert requests.post(f"{server.api}spectrum?q=Mendoza", data=log, timeout=60).status_code == 200
            eventually(lambda: server.state("third-upload")["state"] == "unknown")
            os.kill(worker, signal.SIGCONT)
            assert [each.recv(15) for each in (first, second)] == [b"HTTP/1.1 200 OK"] * 2
        assert server.workers() == [worker]
        eventually(lambda: not list(tmp_path.iterdir()))


@needs_proc
def test_work_stops_when_its_client_leaves_and_the_next_is_served(tmp_path):
    with server_with(tmp_path, "--workers", "1") as server:
        worker = server.held_worker()
        server.begin_upload("abandoned", "running").close()
        eventually(lambda: worker not in living_processes() and not list(tmp_path.iterdir()))
        assert server.screen().status_code == 200


@needs_proc
def test_a_lost_worker_costs_only_the_request_in_hand(tmp_path):
    with server_with(tmp_path, "--workers", "1") as server:
        os.kill(server.held_worker(), signal.SIGKILL)
        assert server.screen().status_code == 200
        (worker,) = server.workers()
        with server.begin_upload("a-long-list", "running", SLOW_SITES) as connection:
            eventually(lambda: list(tmp_path.glob("*/.screened*")))
            os.kill(worker, signal.SIGKILL)
            assert connection.recv(12) == b"HTTP/1.1 500"
        assert server.screen().status_code == 200


@needs_proc
def test_workers_die_with_a_server_that_is_killed_and_leave_no_upload(tmp_path):
    with server_with(tmp_path) as server, server.begin_upload("a-long-list", "running", SLOW_SITES):
        eventually(lambda: list(tmp_path.glob("*/.screened*")))
        assert server.screen().status_code == 200
        workers = server.workers()
        assert len(workers) == 2
        server.process.kill()
        eventually(lambda: not set(workers) & set(living_processes()))
        assert not list(tmp_path.iterdir())


@needs_proc
def test_a_server_that_is_told_to_stop_ends_its_work_and_deletes_the_uploads(tmp_path):
    with server_with(tmp_path, "--workers", "1") as server:
        worker = server.held_worker()
        with server.begin_upload("first-upload", "running"), server.begin_upload("second-upload", "waiting"):
            server.process.send_signal(signal.SIGINT)
            assert server.process.wait(120) == 0
        assert worker not in living_processes()
        assert not list(tmp_path.iterdir())


def test_progress_counts_the_rows_of_a_list(monkeypatch):
    shown = []
    monkeypatch.setattr(Ticket, "show_progress", lambda ticket, fraction, rows: shown.append((fraction, rows)))
    body = b"lat,lon\n" + b"-32.89,-68.84\n" * 50_000
    for format in ("json", "csv"):
        shown.clear()
        response = create_app().test_client().post(f"/api/v1/batch?format={format}&fields=zone", data=body)
        assert response.status_code == 200
        assert shown == sorted(shown)
        assert len(shown) > 1
        assert shown[-1] == (1, 50_000)


def test_a_large_reply_is_whole_and_its_file_is_deleted(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    client = create_app().test_client()
    expected = client.post("/api/v1/batch", data=SITES).data
    monkeypatch.setattr(dispatch, "STREAMED_BYTES", 10)
    with client.post("/api/v1/batch", data=SITES) as response:
        assert list(tmp_path.iterdir())
        assert (response.data, response.content_length) == (expected, len(expected))
    assert not list(tmp_path.iterdir())


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    script = tmp_path / "random_name.py"
    script.write_text(
        "from hazardmap.web import create_app\n"
        "print('started', flush=True)\n"
        f"print(create_app().test_client().post('/api/v1/batch', data={SITES!r}).status_code)\n"
    )
    root = str(Path(dispatch.__file__).parents[2])
    done = subprocess.run(
        [sys.executable, str(script)], capture_output=True, text=True, env={**os.environ, "PYTHONPATH": root}
    )
    assert (done.stdout.split(), done.stderr) == (["started", "200"], "")


@pytest.mark.parametrize(("prefix", "falls_back"), [(sys.prefix, False), ("/nowhere", True)])
def test_under_a_host_that_embeds_python(monkeypatch, caplog, prefix, falls_back):
    monkeypatch.setattr(sys, "executable", "/usr/sbin/httpd")
    monkeypatch.setattr(sys, "prefix", prefix)
    response = create_app().test_client().post("/api/v1/batch?format=json&fields=zone", data=SITES)
    assert response.json["rows"] == [["A", "-32.89", "-68.84", "4"]]
    assert ("the server does the work" in caplog.text) == falls_back


def test_a_host_with_few_threads_keeps_one_for_lookups(monkeypatch):
    release, original = threading.Event(), sites.report.report_bytes
    monkeypatch.setattr(sites.report, "report_bytes", lambda *given: release.wait(120) and original(*given))
    server = waitress.create_server(create_app(workers=0), host="127.0.0.1", port=0, threads=2)
    threading.Thread(target=server.run, daemon=True).start()
    api = f"http://127.0.0.1:{server.effective_port}/api/v1/"

    def get(path, **more):
        return requests.get(api + path, timeout=120, **more)

    with ThreadPoolExecutor(1) as pool:
        try:
            held = pool.submit(get, "report?q=Mendoza&format=html", headers={"Progress-Id": "held-report"})
            eventually(lambda: get("progress/held-report").json()["state"] == "running")
            assert [get(path).status_code for path in ("report?q=Sucre", "lookup?q=Mendoza")] == [503, 200]
        finally:
            release.set()
        assert held.result().status_code == 200
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(server.close)


def test_large_lists_run_one_at_a_time_and_small_work_passes_them():
    queue, looks = Queue(running=2, waiting=1), iter([False, False, True])
    with queue.turn(Ticket("large", is_large=True), 9, bool):
        with pytest.raises(ClientLeftError), queue.turn(Ticket(None, is_large=True), 9, lambda: next(looks)):
            pytest.fail("two large lists ran at once")
        with queue.turn(Ticket("small", is_large=False), 9, bool):
            assert queue.progress("small")["state"] == "running"
            with pytest.raises(BusyError):
                queue.refuse_if_full(2)


def test_a_slow_lookup_does_not_hold_up_the_next():
    turns, began, overtaken = OneAtATime(), threading.Event(), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(turns.run, lambda: began.set() or overtaken.wait(60))
        began.wait(60)
        turns.run(overtaken.set)
        assert slow.result()


@pytest.mark.parametrize("before_it_is_read", [True, False])
def test_a_request_that_loses_a_layer_starts_again_without_it(install, cli, monkeypatch, before_it_is_read):
    install("vs30", write_wavy_vs30("v.tif", BOXES["SV"]), "--name", "mine")
    original, removals = sites.look_up, []

    def removing(*given):
        answer = None if before_it_is_read else original(*given)
        if not removals:
            removals.append(cli("data", "remove", "mine").status)
        return answer or original(*given)

    monkeypatch.setattr(sites, "look_up", removing)
    response = create_app().test_client().get("/api/v1/lookup?q=Soyapango")
    assert (removals, response.status_code) == ([0], 200)
    assert "mine" not in [layer["name"] for layer in response.json["layers"]]


@needs_proc
def test_a_worker_follows_the_layers_and_holds_none_open(install, cli, home):
    client = create_app().test_client()

    def vs30_basis():
        upload = {"file": (io.BytesIO(b"lat,lon\n13.7,-89.15\n"), "sites.csv")}
        return client.post("/api/v1/batch?format=json&fields=vs30,vs30_basis", data=upload).json["rows"][0][2:]

    before = vs30_basis()
    install("vs30", write_wavy_vs30("v.tif", BOXES["SV"]), "--name", "mine")
    assert vs30_basis() != before
    workers = [pid for pid, parent in living_processes().items() if parent == os.getpid()]
    opened = [str(link.readlink()) for pid in workers for link in Path(f"/proc/{pid}/fd").iterdir()]
    assert opened
    assert not [name for name in opened if name.startswith(str(home))]
    assert cli("data", "remove", "mine").status == 0
    assert vs30_basis() == before
