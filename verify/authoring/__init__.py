"""`claim`, `construction` and `forall`. They describe a user's paper, check nothing, and import quickly."""
