"""A launch: from the LMS's first request to the assignment that it opens."""
