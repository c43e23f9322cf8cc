"""The Lagrangian lower bound, and branch and bound on it."""
