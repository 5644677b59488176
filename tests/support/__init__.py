"""What tests share. No test module or conftest imports from another."""
