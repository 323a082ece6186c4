"""The error that every layer raises for a fault that the user can mend."""


class SaysoError(Exception):
    """Bad input or an impossible request. The message says where, what, and what to do."""
