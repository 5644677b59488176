"""The library's pages, and who may see a problem."""
