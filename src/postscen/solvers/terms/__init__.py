"""The rules that the tables of lanes cannot hold. `bound/terms/` has their multipliers."""
