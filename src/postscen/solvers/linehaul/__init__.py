"""Planning the trunk with the offices: fleets, modes and transfers."""
