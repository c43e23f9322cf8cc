"""From files, folders and zips to sheets. Nothing is unpacked to disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from postscen.files.containers.australia_post import (
    COMPANION,
    is_australia_post,
    read_australia_post,
)
from postscen.files.containers.decoding import member_name
from postscen.files.containers.sheet import (
    MOST_FILES,
    MOST_UNPACKED_BYTES,
    MOST_UPLOAD_BYTES,
    Sheet,
)
from postscen.files.containers.text import read_text
from postscen.files.containers.workbook import read_workbook
from postscen.files.log import Log
from postscen.model.errors import ScenarioError, refusal

TEXT_ENDINGS = (".csv", ".tsv", ".txt", ".tab")
WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_UNREAD_TABLE_ENDINGS = (".parquet", ".dbf", ".numbers", ".mdb", ".accdb", ".dat", ".gz", ".zip")
_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)\b", re.IGNORECASE)
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"


class Upload(NamedTuple):
    name: str
    content: bytes


def uploads_from(path: Path) -> list[Upload]:
    try:
        if not path.is_dir():
            _check_size(path.name, path.stat().st_size, MOST_UPLOAD_BYTES)
            return [Upload(path.name, path.read_bytes())]
        files = sorted(f for f in path.iterdir() if f.is_file() and not _is_litter(f.name))
        if not files:
            raise refusal(str(path), "the folder holds no files. Name the one with the tables.")
        tables = [file for file in files if _may_hold_tables(file.name) or _is_benchmark(file)]
        _check_count(str(path), len(tables))
        _check_size(str(path), sum(file.stat().st_size for file in tables), MOST_UNPACKED_BYTES)
        folders = (
            f"{f.name}/" for f in sorted(path.iterdir()) if f.is_dir() and not _is_litter(f.name)
        )
        uploads = [
            Upload(file.name, file.read_bytes() if file in tables else b"") for file in files
        ]
        return uploads + [Upload(name, b"") for name in folders]
    except OSError as error:
        message = f"cannot be read ({error.strerror}). Check the path."
        raise refusal(str(path), message) from error


def read_sheets(uploads: Sequence[Upload], encoding: str | None, log: Log) -> list[Sheet]:
    files: list[Upload] = []
    for upload in uploads:
        with _logged(upload.name, log):
            files += _unpack(upload) if _is_plain_zip(upload) else [upload]
    companions = {name: content for name, content in files if COMPANION.fullmatch(name)}
    books = sum(_is_workbook(file) for file in files)
    sheets = []
    for name, content in files:
        with _logged(name, log):
            if name in companions and any(is_australia_post(file.content) for file in files):
                continue
            if is_australia_post(content):
                sheets += read_australia_post(name, content, companions, log)
            elif len(files) > 1 and not _may_hold_tables(name):
                _leave_out(name, log)
            elif is_database(content):
                message = "this is a backup of a workspace, or another SQLite database."
                raise refusal(name, f"{message} To put a backup back, use `postscen restore`.")
            elif _is_workbook(Upload(name, content)):
                log.on_progress(0.0, f"Reading {name}")
                sheets += read_workbook(name, content, log, f"{name}: " if books > 1 else "")
            elif name.lower().endswith((".xlsx", ".xlsm", ".ods", ".zip")):
                raise refusal(name, "the file is empty, or not what its name says. Save it again.")
            elif _MARKUP.match(content):
                message = (
                    "this is a web page or XML, not a workbook. Open it in a spreadsheet program"
                )
                raise refusal(name, f"{message} and save it as .xlsx.")
            else:
                title = PurePosixPath(name).stem
                sheets.append(read_text(name, title, content, encoding, log.on_progress))
    return sheets


def is_database(content: bytes) -> bool:
    return content.startswith(b"SQLite format 3\0")


def _leave_out(name: str, log: Log) -> None:
    if name.lower().endswith(_UNREAD_TABLE_ENDINGS) or COMPANION.fullmatch(name):
        log.warn(f"{name} was left out, but may hold a table. Save it as CSV or .xlsx.")
    else:
        log.note(f"{name} was left out: it is not a table.")


@contextmanager
def _logged(name: str, log: Log) -> Iterator[None]:
    try:
        yield
    except ScenarioError as error:
        log.faults += error.faults
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError):
        log.fault(name, "the file is damaged or cut off. Save or download it again.")


def _is_workbook(file: Upload) -> bool:
    return file.content.startswith((b"PK\x03\x04", _OLD_OFFICE_MARK))


def _is_plain_zip(upload: Upload) -> bool:
    if not upload.content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return False
    with zipfile.ZipFile(io.BytesIO(upload.content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        _check_size(f"{upload.name}, unpacked", unpacked, MOST_UNPACKED_BYTES)
        return not {"[Content_Types].xml", "mimetype"} & set(archive.namelist())


def _unpack(upload: Upload) -> list[Upload]:
    with zipfile.ZipFile(io.BytesIO(upload.content)) as archive:
        members = [m for m in archive.infolist() if not m.is_dir() and not _is_litter(m.filename)]
        _check_count(upload.name, len(members))
        if not members:
            raise refusal(upload.name, "the zip is empty. Put the tables in it.")
        if any(member.flag_bits & 1 for member in members):
            raise refusal(upload.name, "the zip has a password. Pack it again without one.")
        paths = [member_name(member) for member in members]
        names = [PurePosixPath(path.replace("\\", "/")).name for path in paths]
        if len(set(names)) < len(names):
            names = paths
        files = [Upload(name, archive.read(member)) for name, member in zip(names, members)]
    for file in files:
        _is_plain_zip(file)  # checks the unpacked size of enclosed workbooks
    return files


def _is_litter(path: str) -> bool:
    parts = PurePosixPath(path.replace("\\", "/")).parts
    return any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in parts)


def _may_hold_tables(name: str) -> bool:
    return name.strip().lower().endswith(TEXT_ENDINGS + WORKBOOK_ENDINGS)


def _is_benchmark(file: Path) -> bool:
    """Australia Post's files have no telling ending."""
    with file.open("rb") as opened:
        return bool(COMPANION.fullmatch(file.name)) or is_australia_post(opened.read(200))


def _check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        message = f"{size / 2**20:,.0f} MB is over the limit of {limit / 2**20:,.0f} MB."
        raise refusal(name, f"{message} Remove what the scenario does not need.")


def _check_count(name: str, files: int) -> None:
    if files > MOST_FILES:
        raise refusal(name, f"{files:,} files is over the limit of {MOST_FILES}. Keep the tables.")
