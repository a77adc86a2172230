"""What programs written against release 0.2 rely on. The expected values are that release's, and may never change."""

import hashlib
import inspect
import json
import unittest
from pathlib import Path

import gymnasium_stand_in

import cavactors

gymnasium_stand_in.install()

STORED = Path(__file__).parents[3] / "tests" / "CavActors.Cli.Tests" / "Stored" / "model-2"
RELEASED = json.loads((STORED / "python-api.json").read_text())


def find(dotted_name):
    found = cavactors
    for name in dotted_name.split("."):
        found = getattr(found, name)
    return found


def parameters_of(function):
    return [
        {"name": each.name, "kind": each.kind.name, **({} if each.default is each.empty else {"default": each.default})}
        for each in inspect.signature(function).parameters.values()
    ]


def play():
    """Gives a hash of every observation and reward of one episode, and its digest."""
    episodes = cavactors.Episodes(STORED / "street.yaml", settings={"copies": 2}, pedestrians=True)
    try:
        seen, is_over = [episodes.reset(8).tolist()], False
        while not is_over:
            observations, rewards, is_over = episodes.step([len(seen) // 8 % episodes.stage_count] * 2)
            seen += [observations.tolist(), rewards.tolist()]
        return {"arrays": hashlib.sha256(json.dumps(seen).encode()).hexdigest(),
                "digest": episodes.simulator.result["digest"]}
    finally:
        episodes.close()


class ReleasedApiTests(unittest.TestCase):
    def test_every_name_is_still_exported(self):
        self.assertLessEqual(set(RELEASED["names"]), set(cavactors.__all__))
        for name in RELEASED["names"]:
            self.assertIsNotNone(find(name))

    def test_every_call_that_worked_binds_as_it_did(self):
        for name, released in RELEASED["parameters"].items():
            with self.subTest(name):
                now = parameters_of(find(name))
                by_position = [each for each in released if each["kind"] == "POSITIONAL_OR_KEYWORD"]
                self.assertEqual(by_position, now[:len(by_position)])
                self.assertEqual([], [each for each in released if each not in now])
                added = [each for each in now if each not in released and not each["kind"].startswith("VAR_")]
                self.assertEqual([], [each for each in added if "default" not in each])

    def test_an_episode_has_the_same_arrays_and_digest(self):
        self.assertEqual(RELEASED["episode"], play())
