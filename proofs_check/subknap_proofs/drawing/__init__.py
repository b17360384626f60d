"""Random instances for every search: sketches, the instances made of them, and shrinking."""
