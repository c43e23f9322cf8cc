"""Example networks on real cities."""
