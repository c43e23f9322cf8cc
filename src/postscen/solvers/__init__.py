"""The solving methods, their kernels and the diagnosis of impossible scenarios."""
