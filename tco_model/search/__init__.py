"""A search over the parties, tiers and steps that a plan uses. The solver takes over once those are all but decided."""
