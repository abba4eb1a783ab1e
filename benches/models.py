"""Large models for the benchmark. Each kind yields the statements of a model of about `size` points or elements."""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

Statements = Iterator[str]
Point = tuple[float, float, float]

ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
FIRST = 100


def global_id(number: int) -> str:
    bits = random.Random(number).getrandbits(128)
    return "'" + "".join(ALPHABET[bits >> shift & 63] for shift in range(126, -1, -6)) + "'"


def listed(ids: Iterable[int]) -> str:
    return "(" + ",".join(map("#{}".format, ids)) + ")"


def spelt(point: Point) -> str:
    return f"({point[0]:.3f},{point[1]:.3f},{point[2]:.3f})"


def hillside(size: int, jitter: float = 0.4) -> list[Point]:
    """A square of points two metres apart, row by row."""
    side, chance = math.isqrt(size), random.Random(size)
    plan = [(2 * column, 2 * row) for row in range(side) for column in range(side)]
    plan_jittered = [(x + chance.uniform(-jitter, jitter), y + chance.uniform(-jitter, jitter)) for x, y in plan]
    return [(530000 + x, 6120000 + y, 210 + 9 * math.sin(x / 90 + y / 140)) for x, y in plan_jittered]


def project(shape: str | None) -> Statements:
    yield f"#1=IFCPROJECT({global_id(1)},$,'Benchmark',$,$,$,$,(#2),#5);"
    yield "#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#7,$);"
    yield "#3=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#2,$,.MODEL_VIEW.,$);"
    yield "#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n#5=IFCUNITASSIGNMENT((#4));"
    yield "#6=IFCCARTESIANPOINT((0.,0.,0.));\n#7=IFCAXIS2PLACEMENT3D(#6,$,$);\n#8=IFCLOCALPLACEMENT($,#7);"
    yield f"#9=IFCSITE({global_id(9)},$,'Site',$,$,#8,{'#11' if shape else '$'},$,.ELEMENT.,$,$,$,$,$);"
    yield f"#10=IFCRELAGGREGATES({global_id(10)},$,$,$,#1,(#9));"
    if shape:
        yield f"#11=IFCPRODUCTDEFINITIONSHAPE($,$,(#12));\n#12=IFCSHAPEREPRESENTATION({shape},(#13));"


def site_survey(points: list[Point], lines: Iterable[Iterable[int]], strays: Iterable[Point] = ()) -> Statements:
    """Lines are indexes into the points, and on into the strays, which are no part of the survey."""
    yield from project("#2,'SurveyPoints','GeometricCurveSet'")
    everything = [*points, *strays]
    yield from (f"#{FIRST + index}=IFCCARTESIANPOINT({spelt(point)});" for index, point in enumerate(everything))
    elements = list(range(FIRST, FIRST + len(points)))
    for number, line in enumerate(lines, FIRST + len(everything)):
        yield f"#{number}=IFCPOLYLINE({listed(FIRST + index for index in line)});"
        elements.append(number)
    yield f"#13=IFCGEOMETRICCURVESET({listed(elements)});"


def rows(size: int) -> list[range]:
    side = math.isqrt(size)
    return [range(row * side, (row + 1) * side) for row in range(3, side, 10)]


def survey(size: int) -> Statements:
    return site_survey(hillside(size), rows(size))


def regular_grid(size: int) -> Statements:
    return site_survey(hillside(size, jitter=0), rows(size))


def duplicates(size: int) -> Statements:
    return site_survey(hillside(size // 2) * 2, [])


def stray_breaklines(size: int) -> Statements:
    points = hillside(size)
    strays = [(points[index][0] + 0.05, *points[index][1:]) for row in rows(size) for index in row]
    side = math.isqrt(size)
    lines = [range(start, start + side) for start in range(len(points), len(points) + len(strays), side)]
    return site_survey(points, lines, strays)


def crossing_breaklines(size: int) -> Statements:
    """One breakline for each hundred points, between two of them at random."""
    points, chance = hillside(size), random.Random(size)
    return site_survey(points, [chance.sample(range(len(points)), 2) for _ in range(size // 100)])


def lattice(size: int) -> Statements:
    """A hundredth of `size` breaklines and no other points. Half of them cross all of the other half."""
    lines = size // 200
    ends: list[Point] = []
    for step in range(1, lines + 1):
        ends += [(0, step, 210), (lines + 1, step, 211), (step, 0, 210), (step, lines + 1, 211)]
    return site_survey(ends, [(start, start + 1) for start in range(0, len(ends), 2)])


def one_line(size: int) -> Statements:
    return site_survey([(530000 + 0.3 * step, 6120000 + 0.4 * step, 210 + step % 7) for step in range(size)], [])


def findings(size: int) -> Statements:
    """Every point lacks its height."""
    yield from project("#2,'SurveyPoints','GeometricCurveSet'")
    points = hillside(size)
    yield from (f"#{number}=IFCCARTESIANPOINT(({x:.3f},{y:.3f}));" for number, (x, y, _) in enumerate(points, FIRST))
    yield f"#13=IFCGEOMETRICCURVESET({listed(range(FIRST, FIRST + len(points)))});"


def tin(size: int) -> Statements:
    side = math.isqrt(size)
    cells = (row * side + column + 1 for row in range(side - 1) for column in range(side - 1))
    triangles = [f"({a},{a + 1},{a + side}),({a + 1},{a + side + 1},{a + side})" for a in cells]
    flags = ",".join(["0,0"] * len(triangles))
    yield from project("#3,'Body','Tessellation'")
    yield f"#13=IFCTRIANGULATEDIRREGULARNETWORK(#14,$,.F.,({','.join(triangles)}),$,({flags}));"
    yield f"#14=IFCCARTESIANPOINTLIST3D(({','.join(map(spelt, hillside(size)))}),$);"


def placed(n: int, point: Point, representation: str) -> Statements:
    """A placement at n + 2 and a shape at n + 4."""
    yield f"#{n}=IFCCARTESIANPOINT({spelt(point)});\n#{n + 1}=IFCAXIS2PLACEMENT3D(#{n},$,$);"
    yield f"#{n + 2}=IFCLOCALPLACEMENT(#8,#{n + 1});\n#{n + 3}=IFCSHAPEREPRESENTATION({representation});"
    yield f"#{n + 4}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n + 3}));"


def annotations(size: int) -> Statements:
    yield from project(None)
    members = []
    for index, point in enumerate(hillside(size)):
        n = FIRST + 6 * index
        yield from placed(n, point, "#2,'Annotation','Point',(#6)")
        yield f"#{n + 5}=IFCANNOTATION({global_id(n)},$,'{index}',$,$,#{n + 2},#{n + 4},.SURVEY.);"
        members.append(n + 5)
    yield f"#11=IFCGROUP({global_id(11)},$,'Survey',$,$);"
    yield f"#12=IFCRELASSIGNSTOGROUP({global_id(12)},$,$,$,{listed(members)},$,#11);"
    yield f"#13=IFCRELCONTAINEDINSPATIALSTRUCTURE({global_id(13)},$,$,$,{listed(members)},#9);"


def faceted_box(n: int, length: float) -> Statements:
    """A closed shell of six faces, as the solid n + 27."""
    corners = [(x, y, z) for z in (0, 2.75) for x, y in ((0, 0), (length, 0), (length, 0.24), (0, 0.24))]
    yield from (f"#{n + index}=IFCCARTESIANPOINT({spelt(corner)});" for index, corner in enumerate(corners))
    loops = ((3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7))
    for face, loop in zip(range(n + 8, n + 26, 3), loops, strict=True):
        yield f"#{face}=IFCPOLYLOOP({listed(n + corner for corner in loop)});"
        yield f"#{face + 1}=IFCFACEOUTERBOUND(#{face},.T.);\n#{face + 2}=IFCFACE((#{face + 1}));"
    yield f"#{n + 26}=IFCCLOSEDSHELL({listed(range(n + 10, n + 26, 3))});\n#{n + 27}=IFCFACETEDBREP(#{n + 26});"


def building(size: int) -> Statements:
    """Walls with a faceted body and a property set, about 2.4 kB each."""
    yield from project(None)
    walls = range(FIRST, FIRST + 44 * size, 44)
    for index, n in enumerate(walls):
        length = 2 + index % 50 / 10
        yield from placed(n, (index % 300 * 8, index // 300 * 4, 0), f"#3,'Body','Brep',(#{n + 33})")
        yield f"#{n + 5}=IFCWALL({global_id(n)},$,'Wall {index}',$,$,#{n + 2},#{n + 4},'{index}',.SOLIDWALL.);"
        yield from faceted_box(n + 6, length)
        values = ("IFCLABEL('Masonry')", "IFCBOOLEAN(.T.)", f"IFCPOSITIVELENGTHMEASURE({length:.2f})", "IFCINTEGER(9)")
        for number, value in enumerate(values * 2):
            yield f"#{n + 34 + number}=IFCPROPERTYSINGLEVALUE('Property {number}',$,{value},$);"
        yield f"#{n + 42}=IFCPROPERTYSET({global_id(n + 1)},$,'Construction',$,{listed(range(n + 34, n + 42))});"
        yield f"#{n + 43}=IFCRELDEFINESBYPROPERTIES({global_id(n + 2)},$,$,$,(#{n + 5}),#{n + 42});"
    yield f"#13=IFCRELCONTAINEDINSPATIALSTRUCTURE({global_id(13)},$,$,$,{listed(n + 5 for n in walls)},#9);"


def made(kind: Callable[[int], Statements], size: int, folder: Path) -> Path:
    """Writes the model, unless it is there from an earlier run."""
    path = folder / f"{kind.__name__.replace('_', '-')}-{size}.ifc"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        with partial.open("w") as file:
            file.write("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');\n")
            file.write(f"FILE_NAME('{path.name}','2026-01-01T00:00:00',(''),(''),'ifclint','ifclint','');\n")
            file.write("FILE_SCHEMA(('IFC4X3_ADD2'));\nENDSEC;\nDATA;\n")
            file.writelines(statement + "\n" for statement in kind(size))
            file.write("ENDSEC;\nEND-ISO-10303-21;\n")
        partial.rename(path)
    return path
