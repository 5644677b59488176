"""The API's endpoints. Each module has a router, and the schemas that it takes and returns."""
