"""What the reports say, one topic a module. None of them knows HTML or Excel."""
