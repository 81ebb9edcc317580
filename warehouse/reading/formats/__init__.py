"""Each file format as rows of text. What the rows mean is the same for all, and decided elsewhere."""
