"""The one way in which the points of every kind of phase equilibrium are put together.

`kinds` says which blocks and phases count. `entries` reads each block's points, with `mixtures`
for the composition of a phase. `joining` finds the entries that are one point, and `omissions`
says why a value is in no point.
"""
