"""Accounts: making them, passwords, and the links by which people get into them."""
