"""The SQLite store, the run queue and the worker process."""
