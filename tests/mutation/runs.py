"""Run tests against a mutant, in a forked process. Nothing on disk is changed."""

import gc
import os
import pickle
import signal
import sys
import time
from collections import defaultdict
from dataclasses import dataclass, field
from importlib.machinery import SourceFileLoader
from types import CodeType, FunctionType

import pytest

from tests import shared

_OPTIONS = ["-q", "-s", "--tb=no", "-p", "no:cacheprovider", "-p", "no:xdist"]
_IMPORTING = ""
# Standard output, which stays open when that of the tests is silenced.
_REPORT = os.dup(1)
# A test that takes this much longer than it did is taken to hang.
_SLOWER, _SPARE_SECONDS = 3, 10


def forked(work):
    """What `work` hands to its argument, in a copy of this process that ends there. None if it dies first."""
    reading, writing = os.pipe()
    sys.stdout.flush()
    if not (child := os.fork()):

        def finish(value):
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(value, pipe)
            os._exit(0)

        try:
            work(finish)
        finally:
            os._exit(1)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        handed = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(handed) if handed else None


def _collect(tests, plugin):
    """Give a plugin the tests, as a clone with no reference material beside it has them."""
    shared.SHARED = shared.ROOT / "no-such-folder"
    shared.needs_shared = pytest.mark.skip
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    pytest.main([*_OPTIONS, *map(str, tests)], [plugin])


def _failed(call):
    return call.excinfo is not None and not call.excinfo.errisinstance(pytest.skip.Exception)


@dataclass
class Survey:
    """One run of the code as it is: which tests reach each line, how long they take, and which fail already."""

    reaching: dict = field(default_factory=lambda: defaultdict(set))
    seconds: dict = field(default_factory=dict)
    failing: set = field(default_factory=set)

    @classmethod
    def of(cls, tests, paths):
        return forked(lambda finish: _Surveyor(paths, finish).run(tests))

    def _at(self, path, lines):
        return set().union(*(self.reaching.get((str(path), line), ()) for line in lines))

    def needs_importing(self, mutant):
        return mutant.function is None or _IMPORTING in self._at(mutant.path, mutant.lines)

    def tests_for(self, mutant):
        """Those that could notice it, the likeliest and quickest first."""
        if self.needs_importing(mutant):
            tests, near = self.seconds, self._at(mutant.path, range(mutant.source.count("\n") + 1))
        else:
            tests = near = self._at(mutant.path, mutant.lines[-1:]) or self._at(mutant.path, mutant.lines)
        own = f"/test_{mutant.path.name}:"
        return sorted(
            set(tests) - self.failing, key=lambda test: (own not in test, test not in near, self.seconds[test])
        )


class _Surveyor:
    def __init__(self, paths, finish):
        self.paths, self.finish = set(map(str, paths)), finish
        self.survey, self.test = Survey(), _IMPORTING

    def run(self, tests):
        sys.settrace(lambda frame, *_: self._trace if frame.f_code.co_filename in self.paths else None)
        _collect(tests, self)

    def _trace(self, frame, *_):
        self.survey.reaching[frame.f_code.co_filename, frame.f_lineno].add(self.test)
        return self._trace

    def pytest_collectreport(self, report):
        if report.failed:
            self.finish(None)

    def pytest_runtest_makereport(self, item, call):
        if _failed(call):
            self.survey.failing.add(item.nodeid)

    def pytest_runtestloop(self, session):
        modules = [module for module in list(sys.modules.values()) if vars(module).get("__file__") in self.paths]
        caches = [each for module in modules for each in vars(module).values() if hasattr(type(each), "cache_clear")]
        for item in session.items:
            # An answer that an earlier test left behind would hide the lines that this one rests on.
            for cache in caches:
                if cache.__wrapped__.__code__.co_filename in self.paths:
                    cache.cache_clear()
            self.test, start = item.nodeid, time.perf_counter()
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            self.survey.seconds[item.nodeid] = time.perf_counter() - start
        self.finish(self.survey)


class _Judge:
    """Runs a mutant's tests, and finishes with True if all pass. The first failure, or the alarm, ends the process."""

    def __init__(self, survey):
        self.survey, self.items = survey, {}

    def pytest_collection_finish(self, session):
        self.items = {item.nodeid: item for item in session.items}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if _failed(call):
            os._exit(1)

    def judge(self, mutant, finish):
        for test in self.survey.tests_for(mutant):
            signal.alarm(int(_SLOWER * self.survey.seconds[test]) + _SPARE_SECONDS)
            item = self.items[test]
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        finish(True)


class _Swapping(_Judge):
    """Imports everything once, and gives one function other code in each fork."""

    def __init__(self, survey, mutants, finish):
        super().__init__(survey)
        self.mutants, self.finish = mutants, finish

    def pytest_runtestloop(self):
        functions = {_place_of(each.__code__): each for each in gc.get_objects() if type(each) is FunctionType}
        gc.freeze()

        def survives(mutant):
            place = (str(mutant.path), *mutant.function)
            if not self.survey.tests_for(mutant):
                return _survivor(mutant, " (no test reaches it)")
            code = next(code for code in _code_in(mutant.compiled()) if _place_of(code) == place)
            function = functions[place]

            def work(finish):
                function.__code__ = code
                self.judge(mutant, finish)

            return bool(forked(work)) and _survivor(mutant)

        self.finish(sum(map(survives, self.mutants)))


class _Importing(_Judge):
    """For a line that runs on import: the module is changed before anything has seen it."""

    def __init__(self, survey, mutant, finish):
        super().__init__(survey)
        self.mutant, self.finish = mutant, finish
        as_written = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (
            mutant.compiled() if loader.path == str(mutant.path) else as_written(loader, name)
        )

    def pytest_runtestloop(self, session):
        if not session.testsfailed:
            self.judge(self.mutant, self.finish)
        os._exit(1)


def _place_of(code):
    return code.co_filename, code.co_name, code.co_firstlineno


def _code_in(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_in(constant)


def _survivor(mutant, remark=""):
    os.write(_REPORT, f"{mutant}{remark}\n".encode())
    return True


def survivors(mutants, tests, survey):
    """Print the mutants that no test catches, and count them."""
    swapped = [mutant for mutant in mutants if not survey.needs_importing(mutant)]
    count = forked(lambda finish: _collect(tests, _Swapping(survey, swapped, finish)))
    if count is None:
        raise SystemExit("The run broke down.")
    for mutant in filter(survey.needs_importing, mutants):
        if forked(lambda finish, mutant=mutant: _collect(tests, _Importing(survey, mutant, finish))):
            count += _survivor(mutant)
    return count
