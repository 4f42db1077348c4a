"""Algorithms that keep a solution for each weight vector, and update them child by child."""
