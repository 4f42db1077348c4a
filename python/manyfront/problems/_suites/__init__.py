"""The built-in problems: the standard test suites, and engineering designs."""
