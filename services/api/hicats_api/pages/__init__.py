"""The pages. Routes under `/view` serve their scripts, and are no public API."""
