"""Say what needs attention on each bridge, how surely, and what to do."""
