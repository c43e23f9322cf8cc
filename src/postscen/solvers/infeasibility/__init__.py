"""Whether a scenario has any plan, why not, and the extra capacity that would give it one."""
