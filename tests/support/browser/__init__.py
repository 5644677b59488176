"""Chromium, and what people do on Stepmark's pages."""
