"""Whether the model reproduces what is really spent, and the rates at which it would."""
