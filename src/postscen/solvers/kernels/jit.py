"""How kernels are compiled and where the compiled code is kept."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

from postscen.files.writing.atomic import check_writable
from postscen.solvers.kernels.cache import ForgivingCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Without the runtime there is no reference counting in inner loops, and no allocation either.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# The most characters that numba adds to the cache folder's path. Windows allows 259 in all.
_LONGEST_NAME = 130


def kernel_sources() -> list[Path]:
    """The files of every `kernels` folder among the solvers."""
    return sorted(Path(__file__).parents[1].glob("**/kernels/*.py"))


def _cache_folder() -> Path | None:
    """Named after all kernel sources, as numba notices edits only to a function's own file."""
    here = Path(__file__).parent
    sources = b"".join(file.read_bytes() for file in kernel_sources())
    name = f"kernels-{hashlib.sha256(sources).hexdigest()[:12]}"
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for root in (chosen, here / "__pycache__", user_cache_path("postscen", appauthor=False)):
        try:
            if root:
                check_writable(Path(root, name, f"probe-{os.getpid()}".ljust(_LONGEST_NAME, "-")))
                return Path(root, name)
        except OSError:
            continue
    return None


_CACHE = _cache_folder()


def is_cached() -> bool:
    return _CACHE is not None and any(_CACHE.rglob("*.nbi"))


def kernel(function: Function) -> Function:
    """A function that Python calls."""
    return _cached(function, _OPTIONS)


def allocating_kernel(function: Function) -> Function:
    """One that makes arrays, as sorting does."""
    return _cached(function, _OPTIONS | {"_nrt": True})


def _cached(function: Function, options: dict[str, Any]) -> Function:
    compiled = numba.njit(**options)(function)
    if _CACHE and not numba.config.DISABLE_JIT:
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE)
        try:
            compiled._cache = ForgivingCache(function)
        finally:
            numba.config.CACHE_DIR = usual
    return cast(Function, compiled)


def part(function: Function) -> Function:
    """A function that only kernels call, inlined into them."""
    return cast(
        Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)
    )
