"""Steps through a scenario in `cavactors env`."""

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from typing import Any, Mapping, Optional, Sequence, Union

from .protocol import VERSION, Action, Site, ToolError, encode, keep_layouts

Scenario = Union[str, "os.PathLike[str]"]

# Time for the tool to store its last rows.
CLOSING_S = 30


def find_tool() -> str:
    tool = shutil.which(os.environ.get("CAVACTORS") or "cavactors")
    if tool is None:
        raise ToolError("The cavactors tool was not found. Put it on the PATH, or set CAVACTORS to its file.")
    return tool


class Simulator:
    """All sites of a scenario, in one process of the tool. `settings` are its --set keys."""

    def __init__(self, scenario: Scenario, *, settings: Optional[Mapping[str, Any]] = None, interval_s: float = 5,
                 reports: bool = False, store: Scenario = "none", threads: int = 1, name: str = "python") -> None:
        command = [find_tool(), "env", os.fspath(scenario), "--store", os.fspath(store), "--threads", str(threads)]
        for key, value in (settings or {}).items():
            command += ["--set", f"{key}={value if isinstance(value, str) else json.dumps(value)}"]
        self._errors = tempfile.TemporaryFile()
        self._tool = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors)
        self._start = {"protocol": VERSION, "name": name, "interval_s": interval_s, "reports": reports}
        self._layouts: dict[str, Any] = {}
        self._is_running = False
        self.result: Optional[dict[str, Any]] = None
        """Once an episode has ended: what `cavactors run --json` prints."""

    def reset(self, seed: Optional[int] = None, run: Optional[str] = None) -> list[Site]:
        """Starts an episode. With a store, `run` names it."""
        self.result = None
        return self._exchange({**self._start, "seed": seed, "run": run})

    def step(self, actions: Sequence[Action]) -> list[Site]:
        if not self._is_running:
            raise ToolError("No episode is running. Call reset first.")
        return self._exchange({"actions": list(actions)})

    def close(self) -> None:
        if self._tool.returncode is None:
            try:
                self._tool.communicate(timeout=CLOSING_S)
            except subprocess.TimeoutExpired:
                self._tool.kill()
                self._tool.communicate()
        self._errors.close()

    def __enter__(self) -> "Simulator":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _exchange(self, message: dict[str, Any]) -> list[Site]:
        assert self._tool.stdin is not None
        if self._tool.returncode is not None:
            raise ToolError("The tool has ended.")

        # If the tool has gone, reading tells why.
        with suppress(BrokenPipeError):
            self._tool.stdin.write(encode(message))
            self._tool.stdin.flush()
        answer = self._read()
        self._is_running = not answer["last"]
        if answer["last"]:
            self.result = self._read()["result"]
        sites: list[Site] = answer["sites"]
        keep_layouts(sites, self._layouts)
        return sites

    def _read(self) -> Any:
        assert self._tool.stdout is not None
        line = self._tool.stdout.readline()
        if line:
            return json.loads(line.decode())
        self._tool.communicate()
        self._errors.seek(0)
        said = self._errors.read().decode(errors="replace").strip()
        raise ToolError(said or f"The tool ended with code {self._tool.returncode}.")
