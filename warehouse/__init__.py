"""All input and output: the users' files, the DuckDB store, published Parquet, summaries and samples."""
