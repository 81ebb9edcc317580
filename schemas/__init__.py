"""What valid input and output look like."""
