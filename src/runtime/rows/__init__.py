"""A short cut for rows of numbers, which make up most of a large file.

Rows that differ only in their numbers share a shape (`shapes`). They are cut out of the text before
it is parsed, and each run of them leaves one stand-in (`cutting`). The ordinary reader then reads
the rest, and one sample of each shape. The rows become copies of their sample with their own
numbers (`stencils`), in the places of the stand-ins (`restoring`).

So nothing here knows what a schema allows. At any doubt the whole text is read the ordinary way.
"""

from .cutting import Abridged, parse
from .restoring import AbridgedReader
from .stencils import IrregularError

__all__ = ["Abridged", "AbridgedReader", "IrregularError", "parse"]
