"""Running Modules one after another, and side by side."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable
from threading import Thread

from ...script._regions import RegionManager
from ._module import Module


class MultiModule:
    """Modules that run in order: at once, or with `sync=False` in the background.

    With `set_temp_region` they share a region of their own.
    """

    def __init__(
        self, module_list: Iterable[Module], sync: bool = True, set_temp_region: bool = False
    ) -> None:
        self.module_list = list(module_list)
        self.finish_ = sync
        self.set_temp_region = set_temp_region
        self._thread: Thread | None = None
        self._failure: Exception | None = None

    def get_modules(self) -> list[Module]:
        return self.module_list

    def run(self) -> Thread | None:
        # Copied now, as the caller may go on to change it for the next job.
        env = dict(os.environ)
        if self.finish_:
            self._run_in_order(env)
            return None
        self._thread = Thread(target=self._run_in_background, args=[env])
        self._thread.start()
        return self._thread

    def wait(self) -> list[Module]:
        """Gives the modules once all have run, or raises the error of the one that failed."""
        if self._thread:
            self._thread.join()
        failure, self._thread, self._failure = self._failure, None, None
        if failure:
            raise failure
        return self.module_list

    def _run_in_background(self, env: dict[str, str]) -> None:
        try:
            self._run_in_order(env)
        except Exception as failure:
            self._failure = failure

    def _run_in_order(self, env: dict[str, str]) -> None:
        with contextlib.ExitStack() as stack:
            region = None
            for module in self.module_list:
                own = module.env_
                used = dict(env if own is None else own)
                if self.set_temp_region:
                    region = region or stack.enter_context(RegionManager(dict(used)))
                    used.pop("GRASS_REGION", None)
                    used["WIND_OVERRIDE"] = region.region_name
                module.env_ = used
                try:
                    module.run().wait()
                finally:
                    module.env_ = own

    def __str__(self) -> str:
        return " ; ".join(map(str, self.module_list))


class ParallelModuleQueue:
    """Starts each module that is put in. Once `nprocs` are running, it waits for all of them."""

    def __init__(self, nprocs: int = 1) -> None:
        self._running: list[Module | MultiModule] = []
        self._finished: list[Module] = []
        self.set_max_num_procs(nprocs)

    def put(self, module: Module | MultiModule) -> None:
        # Running it again would lose hold of its first process.
        if module in self._running:
            self.wait()
        module.finish_ = False
        module.run()
        self._running.append(module)
        if len(self._running) >= self._limit:
            self.wait()

    def wait(self) -> None:
        """Waits for all, also if one has failed, and then raises the first error."""
        running, self._running = self._running, []
        failures = []
        for job in running:
            try:
                done = job.wait()
                self._finished += done if isinstance(done, list) else [done]
            except Exception as failure:
                failures.append(failure)
        if failures:
            raise failures[0]

    def get(self, num: int) -> Module | MultiModule | None:
        return self._running[num] if num < len(self._running) else None

    def get_num_run_procs(self) -> int:
        return len(self._running)

    def get_max_num_procs(self) -> int:
        return self._limit

    def set_max_num_procs(self, nprocs: int) -> None:
        if int(nprocs) < 1:
            raise ValueError(f"nprocs must be at least 1, not {nprocs}.")
        self.wait()
        self._limit = int(nprocs)

    def get_finished_modules(self) -> list[Module]:
        return self._finished
