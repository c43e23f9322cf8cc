"""A real Dask scheduler and one-thread workers on loopback, for tests and benchmarks."""

import subprocess
import sys
from contextlib import contextmanager

from distributed import Client

from dashboard import ENVIRONMENT, free_port, is_listening, wait_until


@contextmanager
def dask_cluster(workers):
    """Yields the scheduler's address and the workers' processes."""
    port, processes = free_port(), []
    address = f"tcp://127.0.0.1:{port}"

    def start(*arguments):
        line = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        line += ["--dashboard-address", "127.0.0.1:0"]
        processes.append(subprocess.Popen(line, env=ENVIRONMENT, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", str(port))
        wait_until(lambda: is_listening(port))
        for _ in range(workers):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        with Client(address, set_as_default=False) as client:
            wait_until(lambda: len(client.nthreads()) == workers)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()
