"""Reads bitrades and tells them apart, sharing nothing with the program under test."""

import itertools
from collections.abc import Iterator, Sequence

Entry = tuple[int, ...]
Bitrade = tuple[list[Entry], list[Entry]]
Key = tuple[int, ...]


def read_triples(text: str) -> Iterator[Bitrade]:
    numbers = iter(map(int, text.split()))

    def half() -> list[Entry]:
        return [tuple(itertools.islice(numbers, 3)) for _ in range(next(numbers))]

    while list(itertools.islice(numbers, 3)):
        yield half(), half()


def read_planar_code(data: bytes) -> Iterator[Bitrade]:
    """Each triangulation as one of the bitrades in its species."""
    header = b">>planar_code<<"
    if not data.startswith(header):
        raise ValueError("no planar_code header")
    stream = iter(data[len(header):])
    for vertices in stream:
        around = [[v - 1 for v in itertools.takewhile(bool, stream)] for _ in range(vertices)]
        corners = [(v, ring[i - 1], w) for v, ring in enumerate(around) for i, w in enumerate(ring)]
        colour = {0: 0, around[0][0]: 1}
        for _ in range(vertices):
            colour.update({c: 3 - colour[a] - colour[b] for a, b, c in corners
                           if a in colour and b in colour})
        yield ([(a, b, c) for a, b, c in corners if (colour[a], colour[b]) == (0, 1)],
               [(a, c, b) for a, b, c in corners if (colour[a], colour[b]) == (0, 2)])


def shape(bitrade: Bitrade) -> str:
    return ",".join(str(len(set(labels))) for labels in zip(*bitrade[0]))


def _rooted_keys(bitrade: Bitrade) -> list[Key]:
    """For each entry, the τ representation as numbered by a breadth-first walk from it."""
    first, second = bitrade
    point = [{e[:r] + e[r + 1:]: i for i, e in enumerate(first)} for r in range(3)]
    beta = [[point[r][e[:r] + e[r + 1:]] for e in second] for r in range(3)]
    taus = [dict(zip(beta[1], beta[2])), dict(zip(beta[2], beta[0]))]
    keys = []
    for start in range(len(first)):
        label, order, key = {start: 0}, [start], []
        for x in order:
            for tau in taus:
                if tau[x] not in label:
                    label[tau[x]] = len(order)
                    order.append(tau[x])
                key.append(label[tau[x]])
        keys.append(tuple(key))
    return keys


def class_key(bitrade: Bitrade) -> Key:
    """Equal exactly for connected bitrades of the same class."""
    return min(_rooted_keys(bitrade))


def automorphisms(bitrade: Bitrade) -> int:
    keys = _rooted_keys(bitrade)
    return keys.count(keys[0])


def classes_of_species(bitrade: Bitrade) -> frozenset[Key]:
    def conjugate(half: list[Entry], roles: Sequence[int]) -> list[Entry]:
        return [tuple(entry[role] for role in roles) for entry in half]

    return frozenset(class_key((conjugate(a, roles), conjugate(b, roles)))
                     for a, b in (bitrade, bitrade[::-1])
                     for roles in itertools.permutations(range(3)))
