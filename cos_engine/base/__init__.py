"""What every part needs: errors, limits, messages, progress, threads, labels and arrays."""
