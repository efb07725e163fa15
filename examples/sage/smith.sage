# Prints each bitrade's canonical group, from the Smith normal form of its relations. This command
# counts the species on which Sage and bitrade disagree, and finds none:
#
#   bitrade run --max-size 14 --property smith='sage smith.sage' --where 'smith != group'

import json
import sys

for line in sys.stdin:
    bitrade = json.loads(line)
    rows, columns, symbols = bitrade["shape"]
    relations = matrix(ZZ, bitrade["size"], rows + columns + symbols)
    for i, (row, column, symbol) in enumerate(bitrade["first"]):
        for generator in (row, rows + column, rows + columns + symbol):
            relations[i, generator] = 1
    print("x".join(str(order) for order in relations.elementary_divisors() if order > 1))
