"""The messages of the tool, and the loop of a program that the tool starts as its controller."""

import json
import sys
from contextlib import redirect_stdout
from typing import Any, Callable, Union

VERSION = 1

Site = dict[str, Any]
"""One site's observation, with the keys that docs/python.md lists."""

Action = Union[int, None, dict[str, Any]]
"""A stage; None to keep the green; or {"stage": 1, "entries": [{"id": 7, "time_s": 31.5}]}."""


class ToolError(RuntimeError):
    """The tool is missing, refused its input, or ended."""


# NumPy's numbers are no JSON, but can give Python's.
_ENCODER = json.JSONEncoder(default=lambda number: number.item())


def encode(message: dict[str, Any]) -> bytes:
    return _ENCODER.encode(message).encode() + b"\n"


def keep_layouts(sites: list[Site], layouts: dict[str, Any]) -> None:
    """The tool sends a site's layout once. This puts it into every observation."""
    for site in sites:
        site["layout"] = layouts[site["key"]] = site.get("layout") or layouts[site["key"]]


def serve(decide: Callable[[Site], Action], *, name: str = "python", interval_s: float = 5,
          reports: bool = False) -> None:
    """Answers `cavactors run --controller "exec:python3 this.py"` until the run ends."""
    output = sys.stdout.buffer
    layouts: dict[str, Any] = {}
    output.write(encode({"protocol": VERSION, "name": name, "interval_s": interval_s, "reports": reports}))
    output.flush()

    # Whatever the controller prints must not be taken for a message.
    with redirect_stdout(sys.stderr):
        for line in sys.stdin.buffer:
            sites = json.loads(line)["sites"]
            keep_layouts(sites, layouts)
            output.write(encode({"actions": [decide(site) for site in sites]}))
            output.flush()
