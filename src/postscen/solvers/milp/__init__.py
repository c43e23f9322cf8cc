"""Mixed-integer programmes: those that HiGHS solves for us, and the exported model."""
