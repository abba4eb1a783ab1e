#!/usr/bin/env python3
"""Compares where ifclint puts a model with where PROJ does, at the centre of every projected system.

    python3 rules/epsg/against_proj.py target/release/ifclint

It needs the pyproj from which the tables were written, and fails if a projection differs by more than 5 cm.
"""

import json
import math
import statistics
import subprocess
import sys
import tempfile
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pyproj
from pyproj.database import query_crs_info
from pyproj.enums import PJType

# In metres. The report rounds to a centimetre.
TOLERANCE = 0.05
GEOD = pyproj.Geod(ellps="WGS84")
MODEL = """ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,(#2),#6);
#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#4,$);
#3=IFCCARTESIANPOINT((0.,0.,0.));#4=IFCAXIS2PLACEMENT3D(#3,$,$);
#5=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#6=IFCUNITASSIGNMENT((#5));
#7=IFCPROJECTEDCRS('EPSG:{code}',$,$,$,$,$,$);
#8=IFCMAPCONVERSION(#2,#7,{x:.10f},{y:.10f},0.,$,$,{scale:.12f});
ENDSEC;END-ISO-10303-21;
"""
BASES = {
    line.split("|")[0]: line.split("|")[2].split()
    for line in (Path(__file__).parent / "bases.txt").read_text(encoding="utf-8").splitlines()
}


@dataclass
class Centre:
    """The middle of a system's area of use. Places are longitude and latitude in WGS 84."""

    model: str
    # Through the datum shift of the table, which leaves the projection as the only difference.
    by_table: tuple[float, float]
    # Through the transformation that PROJ chooses for the place.
    by_proj: tuple[float, float]


@cache
def to_wgs_84(base: int) -> tuple[pyproj.Transformer, pyproj.Transformer]:
    words = [word for word in BASES[str(base)] if not word.startswith("pm=")]
    tabled = pyproj.CRS.from_proj4("+proj=longlat +" + " +".join(words))
    own = pyproj.Transformer.from_crs(tabled, 4326, always_xy=True)
    return own, pyproj.Transformer.from_crs(base, 4326, always_xy=True)


def centre(code: int) -> Centre:
    system = pyproj.CRS.from_epsg(code)
    base, area = system.geodetic_crs, system.area_of_use
    longitude = (area.west + ((area.east - area.west) % 360 or 360) / 2 + 180) % 360 - 180
    latitude = (area.south + area.north) / 2
    meridian = math.degrees(base.prime_meridian.longitude * base.prime_meridian.unit_conversion_factor)
    degrees = math.degrees(base.axis_info[0].unit_conversion_factor)
    in_base = ((longitude - meridian) / degrees, latitude / degrees)
    x, y = pyproj.Transformer.from_crs(base, system, always_xy=True).transform(*in_base, errcheck=True)
    by_table, by_proj = to_wgs_84(int(base.to_json_dict()["id"]["code"]))
    model = MODEL.format(code=code, x=x, y=y, scale=1 / system.axis_info[0].unit_conversion_factor)
    return Centre(model, by_table.transform(longitude, latitude), by_proj.transform(*in_base))


def distance(first: tuple[float, float], second: tuple[float, float]) -> float:
    return float(GEOD.inv(*first, *second)[2])


def main() -> None:
    warnings.simplefilter("ignore")
    codes = [int(info.code) for info in query_crs_info("EPSG", PJType.PROJECTED_CRS, allow_deprecated=True)]
    centres: dict[int, Centre] = {}
    for code in sorted(set(codes)):
        try:
            centres[code] = centre(code)
        except pyproj.exceptions.ProjError:
            continue
    with tempfile.TemporaryDirectory() as folder:
        for code, case in centres.items():
            (Path(folder) / f"{code}.ifc").write_text(case.model)
        rules = "georef/unchecked,georef/outside-area"
        command = [sys.argv[1], "check", folder, "--no-config", "--select", rules, "--format", "json"]
        files = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["files"]

    own: dict[int, float] = {}
    chosen: dict[int, float] = {}
    for file in files:
        code, place = int(Path(file["path"]).stem), file["georeference"]
        fired = {finding["rule"] for finding in file["findings"]}
        if "georef/outside-area" in fired:
            own[code] = math.inf
        elif not fired:
            own[code] = distance((place["longitude"], place["latitude"]), centres[code].by_table)
            chosen[code] = distance((place["longitude"], place["latitude"]), centres[code].by_proj)
    wrong = {code: metres for code, metres in own.items() if not metres <= TOLERANCE}
    for code, metres in wrong.items():
        print(f"EPSG:{code} differs by {metres:.3f} m")
    print(f"PROJ {pyproj.proj_version_str}: {len(set(codes))} projected systems, {len(own)} supported")
    print(f"With the table's datum shift: at most {max(own.values()):.3f} m")
    ranked, worst = sorted(chosen.values()), max(chosen, key=lambda code: chosen[code])
    print(
        f"With PROJ's own choice: median {statistics.median(ranked):.3f} m, "
        f"95% within {ranked[len(ranked) * 95 // 100]:.1f} m, at most {chosen[worst]:.0f} m (EPSG:{worst})"
    )
    sys.exit(1 if wrong else 0)


if __name__ == "__main__":
    main()
