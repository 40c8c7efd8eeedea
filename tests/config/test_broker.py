from pathlib import Path

import pytest
from kombu import Connection


@pytest.fixture
def queue(tmp_path):
    folders = dict.fromkeys(("data_folder_in", "data_folder_out"), str(tmp_path))
    with Connection(transport="demarc.config.broker:Transport", transport_options=folders) as link:
        yield link.SimpleQueue("work", no_ack=True)


def test_a_message_cannot_be_taken_while_it_is_written(queue, tmp_path, monkeypatch):
    write, seen = Path.write_text, []

    def watched(path, text):
        write(path, "")
        seen.append((queue.qsize(), path.parent))
        write(path, text)

    monkeypatch.setattr(Path, "write_text", watched)
    queue.put("bill")
    assert (seen, queue.get_nowait().payload) == ([(0, tmp_path)], "bill")


def test_a_damaged_message_is_dropped(queue, tmp_path):
    (tmp_path / "0_damaged.work.msg").touch()
    queue.put("bill")
    with pytest.raises(queue.Empty):
        queue.get_nowait()
    assert queue.get_nowait().payload == "bill"
