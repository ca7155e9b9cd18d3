"""What the functions that build new documents raise, in every format."""

from ...runtime.errors import ChemSchemaError


class AuthoringError(ChemSchemaError):
    """The arguments do not make a valid document or data set. Nothing has been changed."""
