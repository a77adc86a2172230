"""The observation, action and reward of sumo-rl, as arrays with a row for each site."""

from typing import Any, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from .protocol import Action, Site
from .simulator import Scenario, Simulator

# sumo-rl divides the waiting time by 100 s.
REWARD_UNIT_MS = 100_000

# A button that has waited so long counts as 1.
LONG_WAIT_MS = 120_000


class Episodes:
    """A row is: the stage, one-hot; whether its green may end; each lane's density; each lane's queue.

    With `pedestrians`, each crosswalk's wait follows. The reward is the fall in the time that those on the approaches
    have stood. Other options are those of Simulator.
    """

    def __init__(self, scenario: Scenario, *, pedestrians: bool = False, **options: Any) -> None:
        self.simulator = Simulator(scenario, **options)
        self._pedestrians = pedestrians
        self.sites: list[Site] = []
        """The whole observations, with the reports of connected vehicles if they were asked for."""
        self._waited: NDArray[np.float64] = np.zeros(0)
        self._rooms: NDArray[np.float32] = np.zeros(0, np.float32)

    @property
    def stage_count(self) -> int:
        return len(self.sites[0]["layout"]["stages"])

    def reset(self, seed: Optional[int] = None, run: Optional[str] = None) -> NDArray[np.float32]:
        self.sites = self.simulator.reset(seed, run)
        if len({tuple(len(site["layout"][key]) for key in ("stages", "lane_room")) for site in self.sites}) > 1:
            raise ValueError("Sites with different numbers of stages or lanes make no array. Use Simulator for them.")
        self._rooms = np.array([self._room_of(site) for site in self.sites], np.float32)
        self._waited = np.zeros(len(self.sites))
        return self._observe()

    def step(self, stages: Sequence[int], entries: Optional[Sequence[Any]] = None
             ) -> tuple[NDArray[np.float32], NDArray[np.float64], bool]:
        """Gives the observations, the rewards, and whether the episode is over. A change that is too early is dropped.

        `entries` has, for each site, the times at which automated vehicles should cross the line.
        """
        actions: list[Action] = [int(stage) if site["may_end"] else None for site, stage in zip(self.sites, stages)]
        if entries is not None:
            actions = [{"stage": stage, "entries": advice} for stage, advice in zip(actions, entries)]
        self.sites = self.simulator.step(actions)
        waited = np.array([self._waited_ms(site) / REWARD_UNIT_MS for site in self.sites])
        rewards = self._waited - waited
        self._waited = waited
        return self._observe(), rewards, self.simulator.result is not None

    def close(self) -> None:
        self.simulator.close()

    def _room_of(self, site: Site) -> list[float]:
        buttons = [LONG_WAIT_MS] * len(self._buttons_ms(site))
        return [*[1] * (self.stage_count + 1), *site["layout"]["lane_room"] * 2, *buttons]

    def _buttons_ms(self, site: Site) -> list[int]:
        return [max(0, wait_ms) for wait_ms in site["button_ms"]] if self._pedestrians else []

    def _waited_ms(self, site: Site) -> int:
        return int(sum(site["waited_ms"]) + sum(self._buttons_ms(site)))

    def _observe(self) -> NDArray[np.float32]:
        cells: list[int] = []
        no_stage = [0] * self.stage_count
        for site in self.sites:
            cells += no_stage
            cells[site["stage"] - len(no_stage)] = 1
            cells += [site["may_end"], *site["vehicles"], *site["halted"], *self._buttons_ms(site)]
        shares = np.fromiter(cells, np.float32, len(cells)).reshape(self._rooms.shape)
        shares /= self._rooms
        np.minimum(shares, 1, out=shares)
        return shares
