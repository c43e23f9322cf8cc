"""From a scenario's labels to arrays, and from a plan to what it costs."""
