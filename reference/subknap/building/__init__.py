"""From data to f. Every source gives `columns.Columns`, and `builders` alone checks them."""
