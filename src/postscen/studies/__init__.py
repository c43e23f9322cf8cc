"""Batches of what-ifs: their points, running them here or on a cluster, and their findings."""
