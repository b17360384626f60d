"""`worst-case`: the least ratio of an algorithm over all f."""
