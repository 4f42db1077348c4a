"""Algorithms that sample their children from a distribution of good solutions."""
