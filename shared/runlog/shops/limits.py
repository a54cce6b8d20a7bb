"""How much is kept of shops. Each limit is stated in docs/storage.md."""

MOST_SHOPS = 100
MOST_DEFINITION_BYTES = 2_000_000
MOST_REVISIONS = 100  # Besides those that published plans were made with.
MOST_PUBLICATIONS = 200
MOST_REPORTS = 10_000  # On one published plan.
