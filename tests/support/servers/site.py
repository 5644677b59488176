"""A real `stepmark serve`, on a free port."""

import re
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil

from tests.support.servers.processes import (
    PATIENCE,
    STEPMARK,
    clean_environment,
    require_the_server_tier,
    stop,
    wait_for,
)


@dataclass
class Site:
    process: subprocess.Popen
    #: The environment that it was started with.
    env: dict[str, str]
    data_dir: Path
    log: Path
    #: With no slash at the end.
    url: str = ""

    @property
    def worker(self):
        [worker] = psutil.Process(self.process.pid).children()
        return worker

    @property
    def output(self):
        """Standard output and standard error so far."""
        return self.log.read_text(errors="replace")


@contextmanager
def running_site(data_dir, demo=True, env=None, program=STEPMARK, port=0):
    """Yield a `Site` once its worker is up too. The demo's own data is in `data_dir / "demo"`."""
    require_the_server_tier()
    command = [program, "serve", "--port", str(port), *(["--demo"] if demo else [])]
    env = clean_environment(data_dir, env)
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch) / "serve.log"
        with log.open("wb") as output:
            process = subprocess.Popen(
                command,
                env=env,
                cwd=scratch,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        site = Site(process, env, Path(data_dir), log)

        def address():
            assert process.poll() is None, f"stepmark serve stopped:\n{site.output}"
            return re.search(r"running at (http://127\.0\.0\.1:\d+)/", site.output)

        try:
            # A fresh installation compiles its bytecode first.
            site.url = wait_for(address, "stepmark serve to start", patience=3 * PATIENCE)[1]
            yield site
        finally:
            stop(process)
            print(site.output)  # Shown when a test fails.
