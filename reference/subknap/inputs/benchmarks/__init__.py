"""The public benchmark formats for knapsack and covering problems."""
