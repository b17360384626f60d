"""What the paper defines: the listings of its five algorithms, α(c) and the tightness instance."""
