import os

# Polars' allocator returns memory to the system so eagerly that a call import spends a tenth of
# its time getting it back. With one arena, what a thread frees serves the others. Polars reads
# this when it is first imported.
os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:1000,narenas:1")
