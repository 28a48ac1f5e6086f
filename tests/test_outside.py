"""What plexrank assumes of the world: certificates, file locks, and editors that read its schema."""

import hashlib
import json
import ssl
import subprocess
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import jsonschema
import pytest
import trustme
import yaml

NO_LOCKS = "#include <errno.h>\nint flock(int file, int how) { errno = ENOSYS; return -1; }\n"


def test_https_needs_a_trusted_certificate_and_takes_it_from_the_environment(shell, tmp_path):
    content = b"from,to\na,b\n"
    (tmp_path / "mine.csv").write_bytes(content)
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    (tmp_path / "trusted").mkdir()
    authority.cert_pem.write_to_path(tmp_path / "trusted/authority.pem")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"https://127.0.0.1:{server.server_port}/mine.csv"
        file = {"name": "mine.csv", "sha256": hashlib.sha256(content).hexdigest(), "urls": [url]}
        (tmp_path / "catalog.yaml").write_text(yaml.safe_dump({"version": 1, "datasets": {"mine": {"files": [file]}}}))
        fetch = "PLEXRANK_OFFLINE=0 PLEXRANK_CATALOG=catalog.yaml plexrank data fetch mine"
        assert "SSL_CERT_FILE" in shell(f"! {fetch} 2>&1")
        shell(f"PLEXRANK_CACHE=a SSL_CERT_FILE=trusted/authority.pem {fetch}")
        shell(f"PLEXRANK_CACHE=b SSL_CERT_DIR=trusted {fetch}")
        server.shutdown()
    assert [(tmp_path / cache / "mine/mine.csv").read_bytes() for cache in "ab"] == [content] * 2


def test_shards_need_no_file_locks(shell, tmp_path):
    subprocess.run(["cc", "-shared", "-xc", "-o", tmp_path / "no-locks.so", "-"], input=NO_LOCKS.encode(), check=True)
    (tmp_path / "grid.yaml").write_text("version: 1\ndataset: florentine\nmeasures: [{ kind: f, alpha: [3, 4] }]\n")
    run = "LD_PRELOAD=./no-locks.so plexrank run grid.yaml"
    printed = shell(f"{run} --shard 1/2 & {run} --shard 2/2; wait $!; {run} 2>&1")
    assert "no locks" in printed and "up to date" in printed


@pytest.mark.parametrize(
    ("reading", "setting", "nodes", "valid"),
    [
        ("sheet: 2", "max_iterations: 1e4", "[1, 2]", True),
        ("header: yes", "max_iterations: 10000.0", "['1', 2]", True),
        ("directed: 'no'", "tol: 1e-9, name: 5", "[1]", True),
        ("header: perhaps", "tol: 1.0e-9", "[1]", False),
        ("sheet: 2", "max_iterations: 1.5", "[1]", False),
        ("sheet: 2", "alpha: high", "[1]", False),
        ("sheet: 2", "alpha: 3", "1", False),
    ],
)
def test_the_schema_and_the_program_agree(shell, tmp_path, reading, setting, nodes, valid):
    text = f"""
version: 1
dataset: {{ name: disjoint-edges, {reading} }}
measures: [{{ kind: f, {setting} }}]
analyses: [{{ kind: shares, nodes: {nodes} }}]
"""
    (tmp_path / "study.yaml").write_text(text)
    validator = jsonschema.Draft7Validator(json.loads(shell("plexrank schema")))
    assert validator.is_valid(yaml.safe_load(text)) == valid
    assert shell("plexrank run study.yaml >&2 && echo ran || echo refused") == ("ran\n" if valid else "refused\n")
