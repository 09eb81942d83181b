"""A pytest plugin that suits CPython's memory management to a long run of deep calls."""

import gc
import sys

# Imports, layout and Hypothesis make so many objects that the collector would run all the time.
gc.set_threshold(10_000, 20, 100)


def pytest_collection_finish():
    gc.freeze()  # what is loaded by now stays, so need not be scanned again


def pytest_cmdline_main(config):
    """Runs pytest as usual, but from a frame that leaves room for all the calls under it.

    CPython keeps frames in chunks of 16 kB, and maps and unmaps one whenever a call crosses the
    end of the last. Templates, queries and schemas cross one so often that it took 7% of
    the run. A frame of just over 1 MB gets a chunk of 2 MB, whose rest then holds them all.
    """
    others = config.pluginmanager.subset_hook_caller("pytest_cmdline_main", [sys.modules[__name__]])

    def run():
        return others(config=config)

    run.__code__ = run.__code__.replace(co_stacksize=2**20 // 8)
    return run()
