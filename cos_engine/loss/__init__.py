"""From standing volume to what fell: damage, the shared factor, receipts and the budget."""
