"""From results to columns, and from columns to new layers or onto the user's own."""
