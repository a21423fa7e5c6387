"""`make bench`: the project beside its peers, on the same inputs, one core each."""
