"""Puts generated files on disk. Only files that the generator wrote are ever replaced."""

from __future__ import annotations

from pathlib import Path

from chemschema.runtime.files import replacing

from .emit.code import MARKER
from .errors import CodegenError

_MARKED_LINES = {f"# {MARKER}".encode(), f"<!-- {MARKER} -->".encode()}
_SUFFIXES = {".py", ".xsd", ".typed", ".txt"}


def differences(folder: Path, files: dict[str, str]) -> list[Path]:
    """The files that writing would add, change or remove."""
    changed = [folder / name for name, text in files.items() if not _holds(folder / name, text)]
    return changed + _stale(folder, files)


def write_files(folder: Path, files: dict[str, str]) -> list[Path]:
    """Bring the folder up to date, and return what changed. A clash changes nothing."""
    changed = differences(folder, files)
    for path in changed:
        if path.is_symlink() or (path.exists() and not _is_generated(path)):
            raise CodegenError(f"{path}: was not written by the generator, so it is not replaced")
        if blocker := next((parent for parent in path.parents if parent.is_file()), None):
            raise CodegenError(f"{blocker}: is a file where a folder is needed")
    try:
        for path in changed:
            text = files.get(path.relative_to(folder).as_posix())
            if text is None:
                path.unlink()
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as file:
                file.write(text.encode())
    except OSError as error:
        raise CodegenError(f"{folder}: cannot be written: {error.strerror}") from error
    return changed


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") == text.encode()


def _stale(folder: Path, files: dict[str, str]) -> list[Path]:
    """Generated files that are no longer wanted. Other packages below the folder are left."""
    parts = [folder, *(folder / name for name in ("classes", "readers", "writers", "schemas"))]
    paths = sorted(path for part in parts if part.is_dir() for path in part.iterdir())
    unwanted = (path for path in paths if path.relative_to(folder).as_posix() not in files)
    return [path for path in unwanted if path.suffix in _SUFFIXES and _is_generated(path)]


def _is_generated(path: Path) -> bool:
    lines = path.read_bytes().splitlines() if path.is_file() else []
    return bool(lines) and not _MARKED_LINES.isdisjoint((lines[0], lines[-1]))
