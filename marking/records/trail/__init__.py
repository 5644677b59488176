"""The audit trail: who changed anything that affects marks."""
