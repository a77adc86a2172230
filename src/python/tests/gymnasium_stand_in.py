"""The few names of Gymnasium that our adapter uses, for machines without it. Where it is installed, tests use it."""

import enum
import importlib.util
import sys
import types

import numpy as np


class Seeded:
    np_random = None

    def reset(self, *, seed=None, options=None):
        if seed is not None or self.np_random is None:
            self.np_random = np.random.default_rng(seed)


class VectorEnv(Seeded):
    def close(self):
        self.close_extras()


class Box:
    def __init__(self, low, high, shape, dtype):
        self.low, self.high, self.shape, self.dtype = low, high, shape, dtype

    def contains(self, value):
        is_within = ((self.low <= value) & (value <= self.high)).all()
        return value.shape == self.shape and value.dtype == self.dtype and is_within


class Discrete:
    def __init__(self, n):
        self.n = n


def batch_space(space, count):
    if isinstance(space, Discrete):
        return types.SimpleNamespace(nvec=np.full(count, space.n))
    return Box(space.low, space.high, (count, *space.shape), space.dtype)


def _add_module(name, **members):
    module = sys.modules[name] = types.ModuleType(name)
    vars(module).update(members)
    return module


def install():
    if "gymnasium" in sys.modules or importlib.util.find_spec("gymnasium"):
        return
    spaces = _add_module("gymnasium.spaces", Box=Box, Discrete=Discrete)
    _add_module("gymnasium", Env=Seeded, spaces=spaces)
    _add_module("gymnasium.vector", VectorEnv=VectorEnv, AutoresetMode=enum.Enum("AutoresetMode", "NEXT_STEP"))
    _add_module("gymnasium.vector.utils", batch_space=batch_space)
