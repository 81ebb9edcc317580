"""From solved cases to rows, Parquet, JSON and the terminal."""
