"""Running the binary, for tests that judge its output with other people's tools."""

import contextlib
import os
import re
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

BINARY = os.environ.get("CATCHWORD_BIN", "target/debug/catchword")
SHARED = Path(os.environ["CATCHWORD_SHARED"]) if os.environ.get("CATCHWORD_SHARED") else None
needs_shared = unittest.skipUnless(SHARED, "CATCHWORD_SHARED is not set")


def catchword(*arguments, data=None):
    variables = {**os.environ, "DATABASE_URL": "", "CATCHWORD_DATA_DIR": str(data or "")}
    return subprocess.run([BINARY, *map(str, arguments)], env=variables, capture_output=True)


def schema_errors(schema, documents):
    """What xmllint has against any of the documents, which are bytes."""
    variables = {**os.environ, "XML_CATALOG_FILES": str(SHARED / "schemas/catalog.xml")}
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.xml") for number in range(len(documents))]
        for path, document in zip(paths, documents):
            path.write_bytes(document)
        command = ["xmllint", "--noout", "--nonet", "--schema", SHARED / "schemas" / schema, *paths]
        checked = subprocess.run(command, env=variables, capture_output=True, text=True)
    faults = [line for line in checked.stderr.splitlines() if not line.endswith(" validates")]
    return faults[:3] if checked.returncode else []


@contextlib.contextmanager
def demo_site():
    """Yields the address and the data directory of a running demo."""
    with tempfile.TemporaryDirectory() as data:
        command = [BINARY, "serve", "--demo", "--listen", "127.0.0.1:0", "--data-dir", data]
        variables = {**os.environ, "DATABASE_URL": ""}
        with subprocess.Popen(command, env=variables, stderr=subprocess.PIPE, text=True) as server:
            try:
                yield re.search(r"http://\S+", server.stderr.readline()).group(), data
            finally:
                server.send_signal(signal.SIGINT)
                server.wait()
