"""Speed and memory, measured beside a peer in the same run. Start it with ``make bench``."""
