"""What a method works with during one run: its clock, best plan and bound, and threads."""
