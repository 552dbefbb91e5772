"""The guard is tested by raising audit events: nothing here opens a socket."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.isolation.environment import is_private

# Reserved for documentation, by RFC 5737, RFC 3849 and RFC 2606.
OUTSIDE = ["192.0.2.1", "2001:db8::1", "::ffff:192.0.2.1", "a.invalid", b"127.0.0.1.invalid"]
LOOPBACK = ["127.0.0.1", "127.1.2.3", "::1", "::ffff:127.0.0.1", "localhost", b"localhost"]


def events(host):
    return [
        ("socket.connect", None, (host, 443)),
        ("socket.sendto", None, (host, 53)),
        ("socket.sendmsg", None, (host, 53)),
        ("socket.getaddrinfo", host, 443, 0, 0, 0),
        ("socket.gethostbyname", host),
        ("socket.gethostbyaddr", host),
        ("socket.getnameinfo", (host, 443)),
    ]


@pytest.mark.parametrize("host", OUTSIDE + LOOPBACK)
def test_only_loopback_addresses_pass(host):
    refused = 0
    for event in events(host):
        try:
            sys.audit(*event)
        except PermissionError:
            refused += 1
    assert refused == (len(events(host)) if host in OUTSIDE else 0)


def test_subprocesses_are_guarded():
    code = "import sys; sys.audit('socket.connect', None, ('192.0.2.1', 443))"
    process = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "BlockedAddressError" in process.stderr


def test_the_home_is_empty_and_the_font_cache_outlives_it(empty_home):
    assert Path.home() == empty_home
    assert not list(empty_home.iterdir())
    assert not Path(os.environ["MPLCONFIGDIR"]).is_relative_to(empty_home.parent)


def test_accounts_and_proxies_are_hidden():
    assert all(map(is_private, ["QISKIT_IBM_TOKEN", "https_proxy", "ALL_PROXY", "IAM_URL"]))
    assert not is_private("PATH")
    assert list(filter(is_private, os.environ)) == ["SHOR_QISKIT_CACHE"]
    assert ".pytest_cache" in os.environ["SHOR_QISKIT_CACHE"]
