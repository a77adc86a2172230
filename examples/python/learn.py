"""Learns a signal policy by the cross-entropy method, with NumPy alone, and compares it with fixed time.

Each of the copies of the site tries its own weights. A stage scores by the density and the queue of its lanes, and the
one that has green by weights of its own.
"""

import argparse
import json
import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cavactors import Episodes
from cavactors.simulator import find_tool

SCENARIO = Path(__file__).parent.parent / "sixteen-lanes.yaml"
COPIES = 32
ELITE = 6
SETTINGS = {"copies": COPIES, "duration_s": 900}
TEST_SEED = 1000


def play(episodes: Episodes, weights: NDArray[np.float64], seed: int) -> NDArray[np.float64]:
    """Gives each copy's mean queue."""
    seen = episodes.reset(seed)
    stages = episodes.sites[0]["layout"]["stages"]
    lanes = len(episodes.sites[0]["vehicles"])
    serves = np.array([[lane in stage for stage in stages] for lane in range(lanes)], float)
    queues, is_over = [], False
    while not is_over:
        green = seen[:, :len(stages)]
        density, queue = seen[:, -2 * lanes:-lanes] @ serves, seen[:, -lanes:] @ serves
        features = np.stack([density, queue, green * density, green * queue, green], axis=2)
        seen, _, is_over = episodes.step(list(np.einsum("csf,cf->cs", features, weights).argmax(axis=1)))
        queues.append(queue.sum(axis=1))
    mean: NDArray[np.float64] = np.mean(queues, axis=0)
    return mean


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--rounds", type=int, default=12, help="times that the weights are improved")
    rounds = arguments.parse_args().rounds
    random = np.random.default_rng(1)
    mean, spread = np.zeros(5), np.ones(5)
    episodes = Episodes(SCENARIO, settings=SETTINGS, interval_s=2)
    for seed in range(rounds):
        weights = random.normal(mean, spread, (COPIES, len(mean)))
        elite = weights[np.argsort(play(episodes, weights, seed))[:ELITE]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.3 * np.abs(elite.mean(axis=0)) / (seed + 1)

    play(episodes, np.tile(mean, (COPIES, 1)), TEST_SEED)
    learned = episodes.simulator.result or {}
    episodes.close()
    command = [find_tool(), "run", str(SCENARIO), "--seed", str(TEST_SEED)]
    command += [f"--set={key}={value}" for key, value in SETTINGS.items()]
    fixed = json.loads(subprocess.run([*command, "--store", "none", "--json"], capture_output=True, check=True).stdout)
    for name, result in (("fixed time", fixed), ("learned", learned)):
        print(f"{name}: {result['mean_person_delay_all_s']:.1f} s of delay")


if __name__ == "__main__":
    main()
