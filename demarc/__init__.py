import os

# Polars' allocator returns memory to the system so eagerly that a call import spends a tenth of
# its time getting it back. It reads this when it is first imported.
os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:5000")
