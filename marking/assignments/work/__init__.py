"""What a student does: attempts, drafts, submissions and sittings."""
