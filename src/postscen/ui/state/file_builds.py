"""Files that are made in the background, for a download."""

import logging
import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from postscen.model.errors import ScenarioError
from postscen.model.progress import OnProgress
from postscen.workspace.database import WorkspaceError

MakeFile = Callable[[OnProgress], bytes]


@dataclass
class FileBuild:
    name: str
    warning: str = ""  # about the finished file
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    share: float = 0.0
    doing: str = "Starting"
    content: bytes | None = None
    error: str = ""
    ended_on: str | None = None  # the page that first showed it as ended

    @property
    def has_ended(self) -> bool:
        return self.content is not None or bool(self.error)

    def start(self, make: MakeFile) -> None:
        threading.Thread(target=self._build, args=(make,), name="file", daemon=True).start()

    def _build(self, make: MakeFile) -> None:
        try:
            self.content = make(self._hear)
        except (ScenarioError, WorkspaceError) as error:
            self.error = str(error)
        except MemoryError:
            self.error = "Out of memory. Close other programs, and try again."
        except OSError as error:
            self.error = f"{error.strerror}. Check the free disk space, and try again."
        except Exception as error:
            logging.getLogger("postscen").exception("A file could not be made")
            self.error = f"{type(error).__name__}: {error}. The terminal has the details."

    def _hear(self, share: float, doing: str) -> None:
        self.share, self.doing = min(share, 1.0), doing
