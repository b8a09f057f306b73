"""Checkpoint files: JSON with a version, an owner and a checksum, replaced atomically."""

from __future__ import annotations

import hashlib
import json
import os
import uuid
from pathlib import Path
from typing import Any

FORMAT = "sage-abelian checkpoint"
VERSION = 1


def _checksum(owner: Any, state: Any) -> str:
    text = json.dumps([owner, state], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


class Checkpoint:
    """The file at ``path``, for the one computation that ``owner`` describes."""

    def __init__(self, path: Any, owner: dict[str, Any]) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise TypeError(f"checkpoint must be a file's path, not {path!r}")
        self.path = Path(path).expanduser().resolve()
        self._owner = json.loads(json.dumps(owner))
        if self.path.exists() and not self.path.is_file():
            raise self.refusal("is not a regular file")
        if not self.path.parent.is_dir():
            raise FileNotFoundError(f"the checkpoint's folder {self.path.parent} does not exist")

    def refusal(self, reason: str) -> ValueError:
        return ValueError(f"the checkpoint {self.path} {reason}; it was left untouched")

    def read(self) -> Any:
        """The stored state; ``None`` if the file is absent, or empty as temporary files are."""
        if not self.path.exists() or not self.path.stat().st_size:
            return None
        try:
            content = json.loads(self.path.read_bytes())
            newer = content["format"] == FORMAT and content["version"] > VERSION
            intact = newer or (
                (content["format"], content["version"]) == (FORMAT, VERSION)
                and content["sha256"] == _checksum(content["owner"], content["state"])
            )
        except (ValueError, KeyError, TypeError, RecursionError):
            intact = False
        if not intact:
            raise self.refusal("is damaged, or is no checkpoint")
        if newer:
            raise self.refusal(f"has format {content['version']}: upgrade sage-abelian to read it")
        if content["owner"] != self._owner:
            raise self.refusal(f"belongs to another code or search: {content['owner']}")
        return content["state"]

    def write(self, state: Any) -> None:
        content = {"format": FORMAT, "version": VERSION, "owner": self._owner, "state": state}
        content["sha256"] = _checksum(self._owner, state)
        draft = self.path.with_name(f".{self.path.name}.{uuid.uuid4().hex[:8]}")
        try:
            with open(draft, "w") as file:
                file.write(json.dumps(content))
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, self.path)
        finally:
            draft.unlink(missing_ok=True)
