"""Algorithms that gather their solutions near reference points."""
