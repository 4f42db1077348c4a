"""Writing files so that nothing is lost."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


class NoRoom(OSError):
    """A file cannot grow. That is the fault of no design."""


def lacks_room(error: BaseException) -> bool:
    full = (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC))
    return isinstance(error, OSError) and error.errno in full


def require_writable(path: Path) -> None:
    """A rename could replace a read-only file, and root could write to it."""
    if path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise PermissionError(f"{path} is read-only")


@contextmanager
def replacing(path: Path, like: Path | None = None) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is complete.

    It gets the owner and the mode of the file that it replaces, or of one that it is `like`.
    """
    require_writable(path)
    if path.exists() and not path.is_file():  # a device or a pipe
        with path.open("wb") as file:
            yield file
        return
    draft = _beside(path, f"{os.getpid()}.tmp")
    try:
        with draft.open("wb") as file:
            if (model := like or path).exists():
                status = model.stat()
                with suppress(OSError, AttributeError):  # only root can give a file away
                    os.chown(draft, status.st_uid, status.st_gid)
                with suppress(OSError):  # some file systems have no modes
                    draft.chmod(status.st_mode & 0o777)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path.resolve())
    finally:
        draft.unlink(missing_ok=True)


def lock(file: IO[bytes], path: Path) -> None:
    """Lock the file against other runs for as long as it is open."""
    if sys.platform == "win32":
        return
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise BlockingIOError(f"{path} is in use by another run") from None
    except OSError:
        pass  # some network file systems have no locks


@contextmanager
def claiming(path: Path, to_write: bool = True) -> Iterator[None]:
    """Keep other runs from creating, writing or replacing a file, by locking one beside it."""
    if to_write:
        require_writable(path)
    side = _beside(path, "lock")
    while True:
        with side.open("wb") as file:
            lock(file, path)
            if not (side.exists() and os.path.samestat(side.stat(), os.fstat(file.fileno()))):
                continue  # the run before has removed it in the meantime
            try:
                yield
            finally:
                with suppress(OSError):
                    side.unlink()
            return


def _beside(path: Path, ending: str) -> Path:
    """The name of a hidden file in the same folder."""
    target = path.resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(f"{path} needs the folder {target.parent}, which does not exist")
    return target.with_name(f".{target.name}.{ending}")
