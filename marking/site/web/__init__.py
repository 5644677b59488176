"""What the site adds to Django's handling of requests, and the pages that span the apps."""
