"""Makes the JSON results of two runs comparable."""

import copy
from typing import Any


def without_witnesses(results: Any) -> Any:
    """The counts by size. A witness is any one example, so two right runs may differ in those."""
    sizes = copy.deepcopy(results["sizes"])
    for size in sizes:
        for row in size.get("histogram", []):
            del row["witness"]
    return sizes
