"""Writes the right-movers' centre of mass, and its speed since the time before: centre.py DENSITIES.csv OUT.csv"""
import csv
import itertools
import math
import sys


def centre(rows: list[dict[str, str]]) -> float:
    mass = math.fsum(float(row["right"]) for row in rows)
    return math.fsum(float(row["x"]) * float(row["right"]) for row in rows) / mass


def main(source: str, target: str) -> None:
    with open(source, newline="") as densities:
        by_time = itertools.groupby(csv.DictReader(densities), key=lambda row: float(row["t"]))
        path = [(t, centre(list(rows))) for t, rows in by_time]
    with open(target, "w", newline="") as out:
        table = csv.writer(out, lineterminator="\n")
        table.writerow(["t", "centre", "speed"])
        table.writerows((t, x, (x - x0) / (t - t0)) for (t0, x0), (t, x) in zip(path, path[1:]))


if __name__ == "__main__":
    main(*sys.argv[1:])
