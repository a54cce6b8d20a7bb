"""What a shop, a request and a plan are. Depends on nothing else in the project."""
