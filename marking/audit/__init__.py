"""The audit trail's table, and adding to it. `marking.records` shows it."""
