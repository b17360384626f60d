"""`conform`: compares another implementation with the listings."""
