#!/usr/bin/env python3
"""Writes the length unit of each map projection in the EPSG register to standard output.

    python3 from_proj.py /usr/share/proj/proj.db > units.txt

The database comes with PROJ, and with the Python package pyproj.
"""

import sqlite3
import sys
import textwrap
from collections import defaultdict
from itertools import groupby

UNITS = """
    WITH system(code, projection) AS (
        SELECT code, code FROM projected_crs WHERE auth_name = 'EPSG'
        UNION SELECT code, horiz_crs_code FROM compound_crs WHERE auth_name = 'EPSG')
    SELECT system.code, unit.conv_factor FROM system
    JOIN projected_crs AS crs ON crs.auth_name = 'EPSG' AND crs.code = system.projection
    JOIN axis ON axis.coordinate_system_auth_name = 'EPSG' AND axis.coordinate_system_code = crs.coordinate_system_code
    JOIN unit_of_measure AS unit ON unit.auth_name = 'EPSG' AND unit.code = axis.uom_code
    WHERE axis.coordinate_system_order = 1
"""


def runs(codes: list[int]) -> list[str]:
    """Spells consecutive codes as FIRST-LAST."""
    groups = [[code for _, code in run] for _, run in groupby(enumerate(sorted(codes)), lambda pair: pair[1] - pair[0])]
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in groups]


def main() -> None:
    database = sqlite3.connect(f"file:{sys.argv[1]}?mode=ro", uri=True)
    (version,) = database.execute("SELECT value FROM metadata WHERE key = 'EPSG.VERSION'").fetchone()
    codes: defaultdict[float, list[int]] = defaultdict(list)
    for code, metres in database.execute(UNITS):
        codes[metres].append(int(code))
    print(f"# Derived by from_proj.py from the EPSG Dataset {version}, which is owned by IOGP: https://epsg.org/")
    print("# Each line is a length unit in metres, and codes of coordinate reference systems that have it in plan.")
    for metres in sorted(codes):
        for line in textwrap.wrap(" ".join(runs(codes[metres])), 96, break_on_hyphens=False):
            print(metres, line)


if __name__ == "__main__":
    main()
