"""Writes the map's outlines from Natural Earth's countries at 1:110 million, which are in the public domain.

npm pack world-atlas@2.0.2 && tar xf world-atlas-2.0.2.tgz
python3 data/map/make_outlines.py package/countries-110m.json >crates/server/src/static/world.svg
"""

import itertools
import json
import math
import sys
from pathlib import Path
from typing import Any

# The side of the world in the drawing's units. One unit is 5 km at the equator.
SIDE = 8192
HEAD = f"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {SIDE} {SIDE}">
<!-- Made by data/map/make_outlines.py from Natural Earth (naturalearthdata.com), which is in the public domain. -->
<style>
path {{ fill: #f6f4ee; stroke: #b9bfbb; stroke-linejoin: round; vector-effect: non-scaling-stroke; }}
@media (prefers-color-scheme: dark) {{ path {{ fill: #2c3537; stroke: #4b585a; }} }}
</style>"""

Position = tuple[float, float]


def arcs(topology: dict[str, Any]) -> list[list[Position]]:
    """TopoJSON keeps each line that two countries share once, as steps on a grid."""
    (wide, high), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    points = (itertools.accumulate(arc, lambda a, b: [a[0] + b[0], a[1] + b[1]]) for arc in topology["arcs"])
    return [[(x * wide + west, y * high + south) for x, y in arc] for arc in points]


def outline(ring: list[Position]) -> str:
    """A ring in the Web Mercator projection. One that crosses the date line is drawn on both sides."""
    points: list[tuple[int, int]] = []
    for long, lat in ring:
        north = math.log(math.tan(math.pi / 4 + math.radians(max(-85.05, min(85.05, lat))) / 2))
        x = round((long + 180) / 360 * SIDE)
        x += round((points[-1][0] - x) / SIDE) * SIDE if points else 0
        points.append((x, round((0.5 - north / math.tau) * SIDE)))
    if points[-1][0] != points[0][0]:
        # It goes round the South Pole.
        points += [(points[-1][0], SIDE), (points[0][0], SIDE)]
    steps = " ".join(f"{b[0] - a[0]} {b[1] - a[1]}" for a, b in itertools.pairwise(points) if a != b)
    xs, (x, y) = [x for x, _ in points], points[0]
    shifts = [it for it in (-SIDE, 0, SIDE) if min(xs) + it < SIDE and max(xs) + it > 0]
    return "".join(f"M{x + shift} {y}l{steps}z" for shift in shifts).replace(" -", "-")


def main() -> None:
    topology = json.loads(Path(sys.argv[1]).read_text())
    lines = arcs(topology)
    print(HEAD)
    for country in topology["objects"]["countries"]["geometries"]:
        polygons = country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]
        rings = [
            [position for arc in ring for position in (lines[arc] if arc >= 0 else lines[~arc][::-1])]
            for polygon in polygons
            for ring in polygon
        ]
        print(f'<path d="{"".join(map(outline, rings))}"/>')
    print("</svg>")


main()
