"""Judges dissections by their unit cells, sharing nothing with the program.

A cell is named by three times its centre's distances from the three outer edges.
"""

import itertools

Cell = tuple[int, ...]
Cells = frozenset[Cell]


def _cells(outer: int, x: int, y: int, side: int) -> Cells:
    sign = 1 if side > 0 else -1
    return frozenset(
        (a := 3 * x + sign * (3 * i + k), b := 3 * y + sign * (3 * j + k), 3 * outer - a - b)
        for k in (1, 2) for i in range(abs(side)) for j in range(abs(side) - i - k + 1))


def read(line: str) -> tuple[int, list[Cells]]:
    """The outer side, and the cells of each piece."""
    head, body = line.split(":")
    outer = int(head.removeprefix("D"))
    return outer, [_cells(outer, *map(int, piece.split(","))) for piece in body.split("/")]


def tiles(line: str) -> bool:
    """Whether every cell of the outer triangle is in exactly one piece, and no other cell is."""
    outer, pieces = read(line)
    return all(pieces) and sorted(itertools.chain(*pieces)) == sorted(_cells(outer, 0, 0, outer))


def images(line: str) -> frozenset[frozenset[Cells]]:
    """Its distinct images under the six symmetries."""
    _, pieces = read(line)
    return frozenset(
        frozenset(frozenset(tuple(cell[i] for i in order) for cell in piece) for piece in pieces)
        for order in itertools.permutations(range(3)))
