"""What polariton-plot, polariton-sweep and polariton-paraview share. See doc/tools.md."""
