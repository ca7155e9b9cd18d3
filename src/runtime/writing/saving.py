"""A document's bytes: those that were read, changed only where the document was edited."""

from __future__ import annotations

import re

from ..binding import binding_of
from ..errors import ChemSchemaError
from ..extras import Extras
from ..node import Node
from ..problems import warn

# In any Unicode encoding, with or without a byte-order mark.
_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*\{")
_FAULTS = (TypeError, ValueError, AttributeError, OverflowError, RecursionError, ChemSchemaError)


def keep_source(document: Node, data: bytes) -> None:
    """Keep with a document the XML that it was read from, unpacked but not yet decoded."""
    if not _JSON.match(data):
        document.xml_extras = document.xml_extras or Extras()
        document.xml_extras.source = data


def dumps(document: Node, *, reformat: bool = False) -> bytes:
    """A document as UTF-8 XML. With `reformat`, or without a source, all is written afresh."""
    return _dumps(document, reformat, check=False)[0]


def dumps_checked(document: Node, *, reformat: bool = False) -> tuple[bytes, bool]:
    """`dumps`, and whether the bytes are known to be sound, which spares reading them again.

    Sound bytes pass the schema, and would be read with no problem into objects just like these.
    """
    return _dumps(document, reformat, check=True)


def _dumps(document: Node, reformat: bool, *, check: bool) -> tuple[bytes, bool]:
    from .. import writer

    binding = binding_of(type(document))
    source = document.xml_extras.source if document.xml_extras else None
    if source is None or reformat:
        return writer.dumps(binding, document), False
    from ..splicing import spliced

    try:
        if result := spliced(binding, document, source, check=check):
            return result
        cause = "its edits could not be fitted into the original text"
    except _FAULTS as error:
        cause = f"keeping its original text failed with {error!r:.100}; please report this"
    # Most of those faults come of a value that cannot be written. Then this raises, with its field.
    data = writer.dumps(binding, document)
    if data != source:
        warn(
            "the document is written afresh, so numbers may lose trailing zeros and the layout"
            f" may change: {cause}. With reformat=True there is no warning."
        )
    return data, False
