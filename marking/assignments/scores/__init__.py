"""What marked work is worth: costs, and the totals that count."""
