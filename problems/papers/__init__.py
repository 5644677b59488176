"""Question papers and their mark schemes, as PDF."""
