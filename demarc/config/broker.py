"""The broker that needs no server: Kombu's folder of messages, made safe between processes."""

import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem, virtual
from kombu.utils import json


class Channel(filesystem.Channel):
    # Bindings stay in memory. Kombu's file of them can be read before it is written.
    supports_fanout = False
    get_table = virtual.Channel.get_table

    def _put(self, queue: str, payload: Any, **_: Any) -> None:
        """Kombu writes a message under its final name, where a worker may take it half written."""
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.draft")
        draft.write_text(json.dumps(payload))
        draft.rename(draft.with_suffix(f".{queue}.msg"))

    def _get(self, queue: str) -> Any:
        try:
            return super()._get(queue)
        except ValueError:
            # A power cut can leave one empty. The database says what is left, and it is sent again.
            raise Empty from None


class Transport(filesystem.Transport):
    Channel = Channel
