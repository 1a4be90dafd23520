"""Writes random drawings with ezdxf, and holds throng's floor against the geometry that ezdxf sees in them.

    tests/peers/run target/release/throng

THRONG_DRAWINGS sets how many drawings are written in each DXF version, as text and as binary.
"""

import itertools
import math
import os
import random
import subprocess
import tempfile
import unittest
from functools import reduce
from pathlib import Path

import ezdxf
import shapely
from ezdxf import disassemble, path, xclip
from ezdxf.math import Matrix44

VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
UNITS = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "yd": 0.9144}
NAMES = {"cp1252": "Wände", "cp1250": "Ściany", "cp1251": "Стены", "gbk": "墙", "cp932": "壁表"}
CELL_M = 10
# The two floors may differ only by slivers that are thinner than twice this.
TOLERANCE_M = 0.012


def ring(rng, count, low=1.2, high=2):
    """Returns the corners of a star-shaped polygon round the origin."""
    polar = [(math.tau * (i + rng.uniform(0, 0.4)) / count, rng.uniform(low, high)) for i in range(count)]
    return [(r * math.cos(angle), r * math.sin(angle)) for angle, r in polar]


def bulged(rng):
    return [(x, y, rng.uniform(-0.2, 0.4)) for x, y in ring(rng, 5)]


def hatch_with_island(layout, rng):
    hatch = layout.add_hatch()
    hatch.paths.add_polyline_path(bulged(rng))
    hatch.paths.add_polyline_path(ring(rng, 4, 0.4, 0.6), flags=16)
    hatch.set_pattern_fill("ANSI31")


def hatch_of_arcs(layout, rng):
    edges = layout.add_hatch().paths.add_edge_path()
    start, ccw = rng.uniform(0, 360), rng.random() < 0.5
    if rng.random() < 0.5:
        arc = edges.add_arc((0, 0), 2, start, (start + 250) % 360, ccw)
    else:
        arc = edges.add_ellipse((0, 0), (1.5, 1), 0.6, start, (start + 250) % 360, ccw)
    edges.add_line(arc.real_end_point, (0, 0))
    edges.add_line((0, 0), arc.real_start_point)


def hatch_of_spline(layout, rng):
    points = ring(rng, 6)
    edges = layout.add_hatch().paths.add_edge_path()
    edges.add_spline(control_points=points, knot_values=[0, 0, 0, 0, 1, 2, 3, 3, 3, 3], weights=[1, 2, 1, 0.5, 1, 1])
    edges.add_line(points[-1], points[0])


def fitted_spline(layout, rng):
    points = ring(rng, 7)
    spline = layout.add_spline(points + points[:1])
    if rng.random() < 0.5:
        spline.dxf.start_tangent = spline.dxf.end_tangent = (0, 1, 0)


def multiline(layout, rng):
    style = layout.doc.mline_styles.get("Standard")
    style.set_flag_state(style.FILL, True)
    layout.add_mline(ring(rng, 6)[:4], dxfattribs={"scale_factor": 0.3, "justification": rng.randrange(3)})


def mesh(layout, rng):
    with layout.add_mesh().edit_data() as data:
        data.vertices = [(x, y, 0) for x, y in [(0, 0), *ring(rng, 4)]]
        data.faces = [(0, 1, 2), (0, 2, 3, 4)]


def solid(layout, rng):
    a, b, c, d = ring(rng, 4)
    layout.add_solid([a, b, d, c])


OLD_FIGURES = [
    lambda layout, rng: layout.add_circle((0.2, 0.1), rng.uniform(0.3, 2)),
    lambda layout, rng: layout.add_polyline2d(bulged(rng), format="xyb", close=True),
    lambda layout, rng: layout.add_polyline3d([(x, y, x) for x, y in ring(rng, 5)], close=True),
    lambda layout, rng: layout.add_3dface(ring(rng, 4)),
    lambda layout, rng: layout.add_polyface().append_face([(x, y, 0) for x, y in ring(rng, 4)]),
    solid,
]
NEW_FIGURES = [
    lambda layout, rng: layout.add_lwpolyline(bulged(rng), format="xyb", close=True),
    lambda layout, rng: layout.add_ellipse((0, 0), (1.5, 1), rng.uniform(0.3, 1)),
    lambda layout, rng: layout.add_spline().set_closed([(x, y, 0) for x, y in ring(rng, 6)]),
    hatch_with_island,
    hatch_of_arcs,
    hatch_of_spline,
    fitted_spline,
    multiline,
    mesh,
]


def area_of(entity):
    """Returns the ground that an entity covers, by ezdxf's geometry."""
    if entity.dxftype() == "HATCH":
        loops = [each.flattening(0.0005, segments=16) for each in path.from_hatch(entity)]
    elif entity.dxftype() == "SPLINE":
        # ezdxf's own flattening runs past the ends of a periodic spline.
        loops = [entity.construction_tool().approximate(600)]
    elif entity.dxftype() == "ELLIPSE":
        loops = [entity.flattening(0.0005, segments=16)]
    elif (primitive := disassemble.make_primitive(entity)).mesh:
        return shapely.union_all([polygon(face) for face in primitive.mesh.faces_as_vertices()])
    else:
        loops = [primitive.path.flattening(0.0005, segments=16)]
    return reduce(shapely.symmetric_difference, map(polygon, loops))


def polygon(points):
    corners = [(point.x, point.y) for point in points]
    return shapely.make_valid(shapely.Polygon(corners)).buffer(0) if len(corners) > 2 else shapely.Polygon()


def transformed(area, matrix):
    return shapely.transform(area, lambda points: ezdxf.math.Vec2.list(matrix.transform_vertices(points)) or points)


def draw(rng, version):
    """Returns a drawing of a hall with an obstacle in each cell, the flags that it needs, and its floor in metres."""
    document = ezdxf.new(version)
    document.encoding = rng.choice(list(NAMES))
    layer = NAMES[document.encoding]
    document.layers.add("Frozen").freeze()
    unit = rng.choice(list(UNITS))
    east, north = rng.choice([(0, 0), (395_000, 5_268_000)])
    figures = OLD_FIGURES + NEW_FIGURES * (version != "R12")

    plan = document.blocks.new("Plan")
    hall = shapely.box(0, 0, CELL_M * len(figures), CELL_M)
    plan.add_polyline2d(hall.exterior.coords[:-1], close=True, dxfattribs={"layer": "jps-walkablearea"})
    for cell, figure in enumerate(figures):
        block = document.blocks.new(f"Figure{cell}", base_point=(rng.uniform(-0.3, 0.3), 0.2))
        figure(block, rng)
        area = shapely.union_all([area_of(entity) for entity in disassemble.recursive_decompose(block)])
        is_frozen = rng.random() < 0.1
        attributes = {
            "layer": "Frozen" if is_frozen else layer,
            "rotation": rng.uniform(0, 360),
            "xscale": rng.choice([-1, 1]) * rng.uniform(0.7, 1.5),
            "yscale": rng.uniform(0.7, 1.5),
        }
        side = rng.choice([-1, 1])
        attributes["extrusion"] = (0, 0, side)
        reference = plan.add_blockref(block.name, (side * CELL_M * (cell + 0.5), CELL_M / 2), attributes)
        if version != "R12" and rng.random() < 0.3:
            clip = xclip.XClip(reference)
            clip.set_block_clipping_path(ring(rng, 5, 0.8, 3))
            area = area.intersection(shapely.Polygon(clip.get_block_clipping_path().vertices))
        if not is_frozen:
            hall = hall.difference(transformed(area, reference.matrix44()))

    scale = 1 / UNITS[unit]
    attributes = {"xscale": scale, "yscale": scale, "zscale": scale, "rotation": rng.uniform(0, 360)}
    reference = document.modelspace().add_blockref("Plan", (east * scale, north * scale), attributes)
    floor = transformed(hall, reference.matrix44() @ Matrix44.scale(UNITS[unit]))
    return document, ["--unit", unit, "--layer", f"{layer}=obstacles"], floor


class Drawings(unittest.TestCase):
    def test_the_floor_is_what_ezdxf_sees(self):
        seeds = range(int(os.environ.get("THRONG_DRAWINGS", "2")))
        for case in itertools.product(VERSIONS, ["asc", "bin"], seeds):
            version, encoding, _ = case
            with self.subTest(case), tempfile.TemporaryDirectory() as folder:
                document, flags, expected = draw(random.Random(str(case)), version)
                drawing, floor = Path(folder, "plan.dxf"), Path(folder, "floor.wkt")
                document.saveas(drawing, fmt=encoding)
                command = [os.environ["THRONG"], "convert", drawing, floor, *flags]
                done = subprocess.run(command, capture_output=True, text=True, check=False)
                self.assertEqual(done.returncode, 0, done.stderr)
                difference = shapely.from_wkt(floor.read_text()).symmetric_difference(expected)
                self.assertTrue(difference.buffer(-TOLERANCE_M).is_empty, f"{difference.area} m² differ. {done.stderr}")


if __name__ == "__main__":
    unittest.main()
