"""What each arithmetic gate does, how each method builds it, and what it costs."""
