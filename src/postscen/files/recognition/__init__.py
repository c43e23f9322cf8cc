"""From cells to tables: headings, numbers, places and pairs."""
