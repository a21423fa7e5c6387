"""Certificates in Coq for a given partial spread. `certification.py` has the steps."""
