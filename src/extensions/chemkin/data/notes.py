"""The text after a name, which tells entries of one name apart."""

from __future__ import annotations

import re

_DATE = re.compile(r"(?:[A-Z][ \d]\d/\d\d|(?:TPIS|RUS |CODA)\d\d|ATcT[ /][A-Z])$", re.A | re.I)


def without_date(note: str) -> str:
    """Burcat's and NASA's notes end in a source and a date, such as `g 1/91`."""
    return _DATE.sub("", note).strip()


def words(note: str) -> str:
    """With a blank round each word; commas part words too. A full description touches its date."""
    spaced = _DATE.sub(r" \g<0>", note.strip())
    return f" {' '.join(spaced.replace(',', ' ').casefold().split())} "
