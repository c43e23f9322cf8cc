"""Hauliers' own tables: vehicles, offers by lane, and grids of weight by distance."""
