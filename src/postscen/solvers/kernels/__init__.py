"""What all compiled loops share. Kernels allocate nothing and release the interpreter lock."""
