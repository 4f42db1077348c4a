"""Our own files: records with checksums, SQLite databases, and writes that lose nothing."""
