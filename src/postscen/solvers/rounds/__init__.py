"""What `heuristic` and `exact` do in each round, for each kind of problem, with the settings."""
