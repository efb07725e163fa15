"""Prints the diameter of each bitrade's triangulation.

    bitrade run --max-size 16 --property diameter='python3 diameter.py' --count-by diameter
"""

import collections
import itertools
import json
import sys

Vertex = tuple[int, int]  # 0 for a row, 1 for a column or 2 for a symbol, and its number.


def diameter(entries: list[list[int]]) -> int:
    neighbours: dict[Vertex, set[Vertex]] = collections.defaultdict(set)
    for entry in entries:
        for one, other in itertools.permutations(enumerate(entry), 2):
            neighbours[one].add(other)

    def eccentricity(start: Vertex) -> int:
        reached, steps = {start}, 0
        while len(reached) < len(neighbours):
            reached = reached.union(*(neighbours[vertex] for vertex in reached))
            steps += 1
        return steps

    return max(map(eccentricity, neighbours))


for line in sys.stdin:
    print(diameter(json.loads(line)["first"]))
