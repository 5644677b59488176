"""A variant's values, prose, feedback and figures as text, HTML and SVG."""
