"""From a list of trees to their volumes: reading it, checking it as a whole, and the equations."""
