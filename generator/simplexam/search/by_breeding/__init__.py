"""Changes whole problems a few numbers at a time, and keeps those with the fewest faults.

It is slow to start, so it takes over only where the other searches come up empty: long paths, cramped sizes,
and narrow outlines.
"""
