"""The compiled loops of the paper's branch and bound."""
