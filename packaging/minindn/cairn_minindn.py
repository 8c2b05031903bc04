"""Runs Cairn on the nodes of a Mini-NDN experiment, in place of NFD. docs/mini-ndn.md shows how."""

from __future__ import annotations

import atexit
import json
import os
import socket
import subprocess
import time
from pathlib import Path
from typing import Any, Iterable

from minindn.apps.application import Application
from minindn.minindn import Minindn
from mininet.node import Node

START_SECONDS = 120

# NFD's log levels. Cairn always logs errors, since they say why it did not start.
LOG_LEVELS = {
    "NONE": "error",
    "ERROR": "error",
    "WARN": "warn",
    "INFO": "info",
    "DEBUG": "debug",
    "TRACE": "debug",
    "ALL": "debug",
}


class Cairn(Application):
    """A Cairn router on one node. The first four settings are those of Mini-NDN's class Nfd.

    :param strategy: a caching strategy, as a name or as a dict with "name" and its parameters
    :param domain: the nodes that form a domain with this one, over the topology's links
    :param config: more keys for the router's config, which are merged into those made here
    """

    def __init__(
        self,
        node: Node,
        logLevel: str = "NONE",
        csSize: int = 65536,
        csPolicy: str = "lru",
        csUnsolicitedPolicy: str = "drop-all",
        *,
        strategy: str | dict[str, Any] = "lce",
        domain: Iterable[Node] | None = None,
        config: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(node)
        self.logLevel = node.params["params"].get("nfd-log-level", logLevel).upper()
        if self.logLevel not in LOG_LEVELS:
            raise ValueError(f"logLevel is {self.logLevel}; use one of {', '.join(LOG_LEVELS)}")
        self.confFile = f"{self.homeDir}/cairn.yaml"
        self.sockFile = f"/run/nfd/{node.name}.sock"
        self.logFile = "cairn.log"

        settings: dict[str, Any] = {
            "listen": {
                "udp": "0.0.0.0:6363",
                "tcp": "0.0.0.0:6363",
                "unix": self.sockFile,
                "ethernet": "*",
                "multicast": ["*", {"interface": "*", "group": "ethernet"}],
            },
            "faces": {"discover-neighbours": True},
            "cache": {
                "capacity": int(csSize),
                "eviction": csPolicy.replace("_", "-"),
                "unsolicited": csUnsolicitedPolicy,
                "strategy": strategy,
            },
        }
        if domain is not None:
            settings.update(_join_domain(node, list(domain), int(csSize)))
        # JSON is YAML too.
        Path(self.confFile).write_text(json.dumps(_merged(settings, config or {}), indent=2))

        client_conf = Path(self.homeDir, ".ndn", "client.conf")
        client_conf.parent.mkdir(exist_ok=True)
        client_conf.write_text(f"transport=unix://{self.sockFile}\n")
        if not Minindn.ndnSecurityDisabled:
            # The node's applications sign with this identity, as they do under NFD.
            node.cmd("ndnsec-key-gen /localhost/operator | ndnsec-cert-install -")

    def start(self) -> None:
        """Starts the router, and waits until applications can connect to it."""
        if self.process is None and self._is_listening():
            raise RuntimeError(f"another router is listening at {self.sockFile}; stop it first")
        # Mini-NDN would cut each variable at its second "=", which spoils options for Java.
        environment = {name: value for name, value in os.environ.items() if "=" in value}
        environment["CAIRN_LOG"] = LOG_LEVELS[self.logLevel]
        super().start(["cairn", "run", self.confFile], self.logFile, environment)
        # Mini-NDN's clean-up after a failed experiment knows only NFD.
        atexit.register(self.stop)
        deadline = time.monotonic() + START_SECONDS
        while not self._is_listening():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.stop()
                log = Path(self.logDir, self.logFile).read_text()
                raise RuntimeError(f"Cairn did not start on {self.node.name}:\n{log}")
            time.sleep(0.1)

    def _is_listening(self) -> bool:
        with socket.socket(socket.AF_UNIX) as probe:
            return probe.connect_ex(self.sockFile) == 0


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        both_are_sections = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = _merged(base[key], value) if both_are_sections else value
    return result


# The store size in each domain, by the names of its nodes.
_domain_sizes: dict[tuple[str, ...], int] = {}


def _join_domain(node: Node, members: list[Node], size: int) -> dict[str, str]:
    """Writes the domain's network file and key, and returns the config keys that name them."""
    members = sorted(members, key=lambda member: member.name)
    names = tuple(member.name for member in members)
    if node.name not in names:
        raise ValueError(f"{node.name} is not among the nodes of its domain")
    if _domain_sizes.setdefault(names, size) != size:
        raise ValueError("the nodes of a domain share one network file, so give them one csSize")
    links = [
        _link(own, other)
        for i, first in enumerate(members)
        for second in members[i + 1 :]
        for own, other in first.connectionsTo(second)[:1]
    ]
    if len(members) > 1 and not any(node.name in link["between"] for link in links):
        raise ValueError(f"{node.name} has no direct link to another node of its domain")
    network = Path(node.params["params"]["homeDir"], "network.yaml")
    routers = {name: {"cache": size} for name in names}
    network.write_text(json.dumps({"routers": routers, "links": links}, indent=2))
    key = Path(Minindn.workDir, "domain.key")
    if not key.exists():
        subprocess.run(["cairn", "key", str(key)], check=True, stdout=subprocess.DEVNULL)
    return {"network": str(network), "router": node.name, "key": str(key)}


def _link(own: Any, other: Any) -> dict[str, Any]:
    """Describes the link between two of Mininet's interfaces. Routers measure a missing delay."""
    link = {"between": [own.node.name, other.node.name], "addresses": [own.IP(), other.IP()]}
    if delay := str(own.params.get("delay") or ""):
        # To Mininet, a delay without a unit is in microseconds.
        link["delay"] = f"{delay}us" if delay[-1].isdigit() else delay
    return link
