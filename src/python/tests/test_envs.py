"""The Gymnasium adapter, against the real tool."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import gymnasium_stand_in
import numpy as np

import cavactors
from cavactors.simulator import find_tool

gymnasium_stand_in.install()

EXAMPLES = Path(__file__).parents[3] / "examples"
RINGS = EXAMPLES / "rings.yaml"
SHORT = {"duration_s": 100, "warm_up_s": 0, "step_s": 0.5}
STEPS = 20


class EnvTests(unittest.TestCase):
    def closing(self, env):
        self.addCleanup(env.close)
        return env

    def test_an_episode_stays_in_its_spaces_and_is_truncated_with_the_result_of_the_arrays(self):
        env = self.closing(cavactors.SignalEnv(RINGS, settings=SHORT))
        arrays = self.closing(cavactors.Episodes(RINGS, settings=SHORT))
        observation, info = env.reset(seed=3)
        np.testing.assert_array_equal(arrays.reset(3)[0], observation)
        self.assertEqual(len(info["site"]["layout"]["stages"]), env.action_space.n)
        for step in range(1, STEPS + 1):
            stage = step // 3 % env.action_space.n
            observation, reward, terminated, truncated, info = env.step(stage)
            self.assertTrue(env.observation_space.contains(observation))
            self.assertEqual((arrays.step([stage])[1][0], False, step == STEPS), (reward, terminated, truncated))
        self.assertEqual(arrays.simulator.result["digest"], info["result"]["digest"])

    def test_episodes_after_a_seeded_one_differ_from_it_and_follow_from_its_seed(self):
        env = self.closing(cavactors.SignalEnv(RINGS, settings=SHORT))
        digests = []
        for seed in (5, None, 5, None):
            env.reset(seed=seed)
            digests.append([env.step(0) for _ in range(STEPS)][-1][4]["result"]["digest"])
        self.assertEqual(digests[:2], digests[2:])
        self.assertNotEqual(digests[0], digests[1])

    def test_a_store_gets_the_named_episode_and_no_other(self):
        with tempfile.TemporaryDirectory() as folder:
            store = Path(folder, "runs.db")
            env = self.closing(cavactors.SignalEnv(RINGS, settings=SHORT, store=store))
            env.reset(seed=1, options={"run": "named"})
            for _ in range(STEPS):
                env.step(0)
            env.close()
            listed = subprocess.run([find_tool(), "runs", "--store", store, "--json"], capture_output=True, check=True)
        runs = json.loads(listed.stdout)["runs"]
        self.assertEqual([("named", "finished")], [(run["run_id"], run["status"]) for run in runs])

    def test_copies_end_together_and_start_again_with_the_next_step(self):
        env = self.closing(cavactors.SignalVectorEnv(RINGS, 3, settings=SHORT))
        env.reset(seed=1)
        steps = [env.step(np.zeros(3, int)) for _ in range(STEPS + 1)]
        ends = [truncated.tolist() for _, _, _, truncated, _ in steps]
        self.assertEqual([[False] * 3] * (STEPS - 1) + [[True] * 3, [False] * 3], ends)
        self.assertTrue(all(env.observation_space.contains(step[0]) for step in steps))
        self.assertEqual(3, len(np.unique(steps[STEPS - 1][0], axis=0)))
        self.assertEqual([0, 0, 0], steps[STEPS][1].tolist())
