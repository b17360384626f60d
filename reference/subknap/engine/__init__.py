"""Faster routes to exactly the listings' items, in the listings' order."""
