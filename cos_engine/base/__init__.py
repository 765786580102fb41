"""What every part needs: errors, limits, messages, progress, labels and array arithmetic."""
