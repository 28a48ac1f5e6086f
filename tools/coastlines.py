"""Turns `land-50m.json` of the npm package world-atlas into the outlines that the maps embed.

Usage: python3 tools/coastlines.py land-50m.json > crates/figures/assets/land.txt

Each output line is one ring: its first point, then the step to each next one, in hundredths of a degree.
"""

import json
import sys
from itertools import accumulate, pairwise
from pathlib import Path

Point = tuple[int, int]
FULL_TURN = 36000
SMALLEST_STEP = 6


def unwrapped(ring: list[Point]) -> list[Point]:
    """Lets a ring run past the 180th meridian in place of jumping, and drops steps too small to see."""
    points = [ring[0]]
    for x, y in ring[1:]:
        last_x, last_y = points[-1]
        near_x = x + round((last_x - x) / FULL_TURN) * FULL_TURN
        if abs(near_x - last_x) + abs(y - last_y) >= SMALLEST_STEP:
            points.append((near_x, y))
    return points


def main() -> None:
    topology = json.loads(Path(sys.argv[1]).read_text())
    (scale_x, scale_y), (left, bottom) = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs: list[list[Point]] = [
        [
            (round(100 * (left + scale_x * x)), round(100 * (bottom + scale_y * y)))
            for x, y in zip(accumulate(step[0] for step in arc), accumulate(step[1] for step in arc), strict=True)
        ]
        for arc in topology["arcs"]
    ]
    for polygon in topology["objects"]["land"]["geometries"][0]["arcs"]:
        for index, arc_ids in enumerate(polygon):
            ring = unwrapped([point for arc in arc_ids for point in (arcs[arc] if arc >= 0 else arcs[~arc][::-1])])
            if len(ring) >= 4:
                steps = [ring[0], *((b[0] - a[0], b[1] - a[1]) for a, b in pairwise(ring))]
                print("water" if index else "land", *(value for step in steps for value in step))


if __name__ == "__main__":
    main()
