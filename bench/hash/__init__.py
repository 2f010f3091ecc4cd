"""Hash families beside hashes in common use."""
