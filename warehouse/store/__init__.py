"""The DuckDB warehouse: opening it, loading inputs, and building cases from them."""
