"""Finding good plans by simulated annealing."""
