"""Writing into a folder without touching the user's own files."""

import os
from pathlib import Path
from typing import Iterable

from .errors import Failed, Refused

LIST_NAME = ".polariton-files"


class OwnedFiles:
    """The files that a folder's list names as ours. The program keeps the same list."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def _list(self) -> str:
        try:
            return os.fsdecode((self.folder / LIST_NAME).read_bytes())
        except FileNotFoundError:
            return ""

    def names(self) -> list[str]:
        return [name for name in self._list().split("\n")
                if name and not name.startswith(".") and "/" not in name]

    def check(self, names: Iterable[str]) -> None:
        """Refuse if writing one of these would replace a file of the user's."""
        owned = set(self.names())
        for name in names:
            if name not in owned and os.path.lexists(self.folder / name):
                raise Refused(f"{self.folder / name} was not written by Polariton, and a result "
                              "would replace it. Move it, or give it another name.")

    def write(self, name: str, content: bytes) -> Path:
        self.check([name])
        if name not in self.names():
            lines = [line for line in self._list().split("\n") if line] + [name]
            self._replace(LIST_NAME, os.fsencode("\n".join(lines) + "\n"))
        self._replace(name, content)
        return self.folder / name

    def remove(self, names: Iterable[str]) -> None:
        """Delete those of the files that are ours, and give up the claim to their names."""
        if doomed := set(names) & set(self.names()):
            for name in doomed:
                (self.folder / name).unlink(missing_ok=True)
            kept = [line for line in self._list().split("\n") if line and line not in doomed]
            self._replace(LIST_NAME, os.fsencode("".join(line + "\n" for line in kept)))

    def _replace(self, name: str, content: bytes) -> None:
        draft = self.folder / f".polariton-draft-{name}"
        try:
            draft.unlink(missing_ok=True)
            with draft.open("xb") as file:
                try:
                    file.write(content)
                    file.flush()
                    draft.replace(self.folder / name)
                finally:
                    draft.unlink(missing_ok=True)
        except OSError as fault:
            raise Failed(f"Cannot write {self.folder / name}: {fault.strerror}.") from fault
