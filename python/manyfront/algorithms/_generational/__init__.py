"""Algorithms that select the survivors among parents and a generation of children."""
