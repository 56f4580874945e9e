"""Storage's refusals. Each message is written for the librarian who will read it."""


class StorageError(Exception):
    """The database or the disk cannot do what was asked."""


class UnreadableFileError(StorageError):
    """A fault that ends a whole import. One that spoils a single record is a `Skipped` row instead."""
