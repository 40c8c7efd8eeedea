import os
from pathlib import Path

from django.core.files import File
from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    """Puts a file on the disk before its row commits, so a power cut cannot part the two."""

    def _save(self, name: str, content: File) -> str:
        saved: str = super()._save(name, content)  # type: ignore[misc]
        relative = Path(saved)
        for path in (relative, *relative.parents):
            handle = os.open(self.path(str(path)), os.O_RDONLY)
            try:
                os.fsync(handle)
            finally:
                os.close(handle)
        return saved
