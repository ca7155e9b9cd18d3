"""Whether a few points rule a plain fit, and which they are."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .functions import Array
from .regression import Family, Mask, Sample
from .robust import TUKEY_LIMIT, Weighing

_FAR = 2.0
"""In standard deviations of a point: a shift of the curve that matters."""
_LEAST_SHARE_MOVED = 0.1
_LEAST_BLAME = 0.2
"""Of that of the group that is most to blame."""
_FEW = 0.5
"""The share of the votes beyond which they are no longer the odd ones."""


class Ruling(NamedTuple):
    points: Mask
    shift: float
    """How far the plain curve is from the robust one at the other points, at most."""


def ruling_points(sample: Sample, family: Family, weighing: Weighing) -> Ruling | None:
    """Those that pull a least-squares curve away from the one that most points agree on.

    A plain fit hides them, since it passes near them and far from the good points. But its shift
    from the robust curve is linear in the residuals from that curve, so each point has its part.
    """
    uncertainty = weighing.stated if weighing.stated.any() else np.ones(len(sample.x))
    directions = np.linalg.qr(family.basis(sample.x) / uncertainty[:, None])[0]
    pulls = weighing.residuals / uncertainty

    is_good = weighing.weights > 0

    def shift_by(points: Mask) -> Array:
        """At the good points, in their standard deviations."""
        shift = uncertainty * (directions @ (directions[points].T @ pulls[points]))
        return np.where(is_good, shift / weighing.spread, 0.0)

    def matters(shift: Array) -> bool:
        return bool((np.abs(shift) > _FAR).sum() > _LEAST_SHARE_MOVED * is_good.sum())

    # A point that claims a tiny uncertainty can rule from nearer by than one that is set aside.
    near = np.maximum(TUKEY_LIMIT * weighing.stated, _FAR * weighing.spread)
    is_suspect = ~is_good | (weighing.stated.any() & (np.abs(weighing.residuals) > near))
    shift, whole_shift = shift_by(is_suspect), shift_by(np.ones(len(pulls), np.bool_))
    if not (matters(shift) and matters(whole_shift)):
        return None

    # Each point's part in the shift. The parts sum to one.
    along = directions @ (directions.T @ (shift * uncertainty / weighing.spread))
    blame = np.where(is_suspect, pulls * along, 0.0) / (shift @ shift)
    by_group = np.bincount(sample.group, blame)
    points = np.zeros(len(blame), np.bool_)
    for group in np.unique(sample.group[is_suspect]):
        suspects = is_suspect & (sample.group == group)
        if by_group[group] >= _LEAST_BLAME * by_group.max() or matters(shift_by(suspects)):
            points |= suspects
    if weighing.share[points].sum() > _FEW * weighing.share.sum():
        return None
    return Ruling(points, float(np.abs(whole_shift * weighing.spread)[~points].max(initial=0.0)))
