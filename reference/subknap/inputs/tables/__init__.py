"""Tables as people and their tools write them: CSV files, workbooks and frames.

Each of the three yields a `Grid` of typed cells, and `items` reads all tables by the same rules.
"""
