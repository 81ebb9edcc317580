"""From the files in a workspace to validated tables."""
