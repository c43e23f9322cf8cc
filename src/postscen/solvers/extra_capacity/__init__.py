"""The least extra capacity that would give a scenario a plan."""
