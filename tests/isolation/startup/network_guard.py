"""Keeps a Python process from connecting to, or looking up, anything but this machine."""

import sys

# Audit events, and where each has its address or host among its arguments.
WATCHED = {
    "socket.connect": 1,
    "socket.sendto": 1,
    "socket.sendmsg": 1,
    "socket.getaddrinfo": 0,
    "socket.gethostbyname": 0,
    "socket.gethostbyaddr": 0,
    "socket.getnameinfo": 0,
}


class BlockedAddressError(PermissionError):
    """An `OSError`, so that libraries behave as they would with no network."""


def is_loopback(host):
    """Whether a host is this machine, judged from its spelling alone."""
    import ipaddress

    host = host.decode("ascii", "replace") if isinstance(host, bytes) else host
    if host in (None, "", "localhost"):
        return True
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return False
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def check_event(event, arguments):
    """The audit hook."""
    if event not in WATCHED:
        return
    target = arguments[WATCHED[event]]
    if WATCHED[event] == 1 and not isinstance(target, tuple):
        return  # The path of a Unix socket, or a socket that is already connected.
    host = target[0] if isinstance(target, tuple) else target
    if not is_loopback(host):
        raise BlockedAddressError(f"tests may only use the loopback address, not {host!r}")


def install():
    """Guard this process for the rest of its life."""
    sys.addaudithook(check_event)
