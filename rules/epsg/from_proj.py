#!/usr/bin/env python3
"""Writes the tables beside this script from the EPSG Dataset that comes with pyproj. README.md explains them."""

import math
import re
import sqlite3
import warnings
from collections.abc import Iterable
from pathlib import Path

import pyproj

# The methods that proj4rs computes as PROJ does. `against_proj.py` holds them to that.
METHODS = re.compile("aea|aeqd|cass|cea|eqc|eqearth|krovak|laea|lcc|merc|omerc|poly|somerc|stere|sterea|tmerc|utm")
# Variants of those methods that proj4rs lacks.
VARIANTS = {"guam", "hyperbolic", "R_A"}
# What the base system and the unit say.
NOT_OF_PROJECTION = {"datum", "ellps", "a", "b", "rf", "R", "pm", "units", "to_meter", "no_defs", "type", "wktext"}
DEFAULTS = {"x_0=0", "y_0=0", "lon_0=0", "k=1", "k_0=1"}
WGS_84 = 4326
POSITION_VECTOR, COORDINATE_FRAME, TRANSLATION, LONGITUDE_ROTATION = 9606, 9607, 9603, 9601
ARC_SECOND = math.radians(1 / 3600)

database = sqlite3.connect(f"file:{pyproj.datadir.get_data_dir()}/proj.db?mode=ro", uri=True)
UNITS = dict(database.execute("SELECT code, conv_factor FROM unit_of_measure WHERE auth_name = 'EPSG'"))


def number(value: float, decimals: int = 9) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")


def areas_of(table: str, code: int) -> list[int]:
    query = """SELECT extent_code FROM usage
        WHERE object_table_name = ? AND object_auth_name = 'EPSG' AND object_code = ? AND extent_auth_name = 'EPSG'"""
    return sorted({area for (area,) in database.execute(query, (table, code))})


def area_row(code: int) -> list[str]:
    query = "SELECT name, south_lat, north_lat, west_lon, east_lon FROM extent WHERE auth_name = 'EPSG' AND code = ?"
    name, *edges = database.execute(query, (code,)).fetchone()
    return [name, "" if None in edges else " ".join(map(number, edges))]


def area_size(code: int) -> float:
    south, north, west, east = map(float, area_row(code)[1].split() or "0000")
    return (north - south) * ((east - west) % 360 or 360)


def shift(base: int) -> str:
    """The parameters that lead to WGS 84: those with the widest area of use, and of those the most accurate."""
    query = """SELECT code, method_code, accuracy, tx, ty, tz, translation_uom_code, rx, ry, rz, rotation_uom_code,
            scale_difference, scale_difference_uom_code
        FROM helmert_transformation_table WHERE auth_name = 'EPSG' AND NOT deprecated
            AND source_crs_code = ? AND target_crs_code = ? AND method_code IN (?, ?, ?)"""
    rows = database.execute(query, (base, WGS_84, POSITION_VECTOR, COORDINATE_FRAME, TRANSLATION)).fetchall()
    if not rows:
        # A system on another prime meridian has a twin on that of Greenwich.
        query = "SELECT target_crs_code FROM other_transformation WHERE source_crs_code = ? AND method_code = ?"
        twin = database.execute(query, (base, LONGITUDE_ROTATION)).fetchone()
        return shift(twin[0]) if twin else ""
    row = max(rows, key=lambda row: (sum(map(area_size, areas_of("helmert_transformation", row[0]))), -row[2], row[0]))
    _, method, _, tx, ty, tz, length, rx, ry, rz, angle, scale, scale_unit = row
    values = [value * UNITS[length] for value in (tx, ty, tz)]
    if method != TRANSLATION:
        sign = -1 if method == COORDINATE_FRAME else 1
        values += [sign * value * UNITS[angle] / ARC_SECOND for value in (rx, ry, rz)]
        values.append(scale * UNITS[scale_unit] * 1e6)
    return "towgs84=" + ",".join(number(value, 5) for value in values) if any(values) else ""


def base_row(code: int) -> list[str]:
    system = pyproj.CRS.from_epsg(code)
    ellipsoid, meridian = system.ellipsoid, system.prime_meridian
    words = [f"a={number(ellipsoid.semi_major_metre, 4)}", f"b={number(ellipsoid.semi_minor_metre, 4)}"]
    if meridian.longitude:
        words.append(f"pm={number(math.degrees(meridian.longitude * meridian.unit_conversion_factor))}")
    return [system.name, " ".join([*words, shift(code)]).strip()]


def parameters(code: int) -> str:
    """A system's projection in PROJ's notation, or nothing if it cannot be computed."""
    system = pyproj.CRS.from_epsg(code)
    try:
        words = [word.lstrip("+") for word in (system.to_proj4() or "").split()]
    except pyproj.exceptions.CRSError:
        return ""
    keys = {word.split("=")[0] for word in words}
    if not words or not METHODS.fullmatch(words[0].removeprefix("proj=")) or keys & VARIANTS:
        return ""
    if "nadgrids" in keys:
        # The Web Mercator: the formulas of a sphere, on the latitudes of an ellipsoid.
        return "webmerc"
    if "axis" not in keys and [axis.direction for axis in system.axis_info] == ["south", "west"]:
        # PROJ leaves this out for some methods.
        words.append("axis=swu")
    kept = " ".join(word for word in words if word.split("=")[0] not in NOT_OF_PROJECTION and word not in DEFAULTS)
    kept = re.sub(r"-?\d+\.\d+", lambda found: number(float(found[0])), kept.removeprefix("proj="))
    return kept.replace("tmerc lat_0=0 ", "tmerc ")


def successor(table: str, code: int) -> str:
    query = """SELECT replacement_code FROM deprecation
        WHERE table_name = ? AND deprecated_auth_name = 'EPSG' AND deprecated_code = ? ORDER BY 1"""
    found = database.execute(query, (table, code)).fetchone()
    return str(found[0]) if found else "0"


def write(name: str, rows: Iterable[tuple[int, list[str]]]) -> None:
    lines = ["|".join([str(code), *fields]).rstrip("|") + "\n" for code, fields in sorted(rows)]
    (Path(__file__).parent / name).write_text("".join(lines), encoding="utf-8", newline="\n")


def main() -> None:
    warnings.simplefilter("ignore")
    systems: dict[int, list[str]] = {}
    bases: dict[int, list[str]] = {}
    areas: set[int] = set()
    projections: dict[tuple[str, str], int] = {}
    query = "SELECT table_name, code, name, type, deprecated FROM crs_view WHERE auth_name = 'EPSG' ORDER BY code"
    for table, code, name, kind, is_deprecated in database.execute(query).fetchall():
        letter = {"geographic 2D": "g", "geographic 3D": "e", "geocentric": "x"}.get(kind, kind[0])
        own_areas = [] if letter in "vxc" else areas_of(table, code)
        areas.update(own_areas)
        details = []
        if letter == "c":
            query = "SELECT horiz_crs_code, vertical_crs_code FROM compound_crs WHERE auth_name = 'EPSG' AND code = ?"
            details = [str(part) for part in database.execute(query, (code,)).fetchone()]
        elif letter == "p":
            query = """SELECT geodetic_crs_code, uom_code FROM projected_crs JOIN axis
                USING (coordinate_system_auth_name, coordinate_system_code)
                WHERE projected_crs.auth_name = 'EPSG' AND projected_crs.code = ? AND coordinate_system_order = 1"""
            base, unit = database.execute(query, (code,)).fetchone()
            if base not in bases:
                bases[base] = base_row(base)
            prefix = f"{bases[base][0]} / "
            grid, name = (name.removeprefix(prefix), "") if name.startswith(prefix) else ("", name)
            projection = projections.setdefault((grid, parameters(code)), len(projections) + 1)
            details = [str(base), str(projection), *([] if UNITS[unit] == 1 else [str(unit)])]
        replaced = successor(table, code) if is_deprecated else ""
        systems[code] = [letter, name, " ".join(map(str, own_areas)), " ".join(details), replaced]

    used_units = {int(row[3].split()[2]) for row in systems.values() if len(row[3].split()) == 3}
    datums = """SELECT code, 'g', name FROM geodetic_datum WHERE auth_name = 'EPSG'
        UNION SELECT code, 'v', name FROM vertical_datum WHERE auth_name = 'EPSG'"""
    write("systems.txt", systems.items())
    write("bases.txt", bases.items())
    write("projections.txt", ((key, list(row)) for row, key in projections.items()))
    write("areas.txt", ((code, area_row(code)) for code in areas))
    write("units.txt", ((code, [repr(UNITS[code])]) for code in used_units))
    write("datums.txt", ((code, row) for code, *row in database.execute(datums)))
    (version,) = database.execute("SELECT value FROM metadata WHERE key = 'EPSG.VERSION'").fetchone()
    (Path(__file__).parent / "version.txt").write_text(f"{version}\n", newline="\n")


if __name__ == "__main__":
    main()
