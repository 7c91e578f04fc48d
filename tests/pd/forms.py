"""Shapes for [modesolve], the files that hold them, and the frequencies that they must have."""
import struct

import numpy as np

from pdtest import talk, words

SOLVER = "struck/modesolve -sync"
YOUNG_PA, DENSITY = 200e9, 7850

# Each in the unit that the function of its name gives.
THIN_BAR = 22.373 * np.array([1, 2.757, 5.404, 8.933])
SQUARE = np.array([13.468, 19.596, 24.270, 34.801, 34.801, 61.093, 61.093])  # ν = 0.3
DISC = np.array([5.262, 5.262, 9.069, 12.244, 12.244, 20.513, 20.513])  # ν = 0.33
SPHERE = np.repeat([2.501, 2.640], 5)  # ν = 0.25
BOWL_RATIOS = np.repeat([1, 2.68, 4.95, 7.71], 2)  # a hemisphere with a wall of 3 % of its radius


def plate_unit_hz(size_mm, thickness_mm, poisson):
    """For a bar, the ratio is 0."""
    speed = np.sqrt(YOUNG_PA / DENSITY / 12 / (1 - poisson ** 2))
    return 1000 * speed * thickness_mm / size_mm ** 2 / (2 * np.pi)


def sphere_unit_hz(radius_mm):
    return 1000 * np.sqrt(YOUNG_PA / 2.5 / DENSITY) / radius_mm / (2 * np.pi)


def rectangle(length, width):
    return np.array([(0, 0), (length, 0), (length, width), (0, width)], float)


def arc(radius, first_degrees, last_degrees, points):
    angle = np.radians(np.linspace(first_degrees, last_degrees, points))
    return np.round(radius * np.column_stack([np.cos(angle), np.sin(angle)]), 9)


def bowl(wall=3, points=30):
    return np.vstack([arc(100 + wall / 2, -90, 0, points), arc(100 - wall / 2, 0, -90, points)])


def slit_square(width):
    near, far = 100 - width / 2, 100 + width / 2
    return np.array([(0, 0), (200, 0), (200, near), (80, near), (80, far), (200, far), (200, 200),
                     (0, 200)])


def prism(outline, height):
    """Vertices and faces. Each end is one face, convex or not."""
    n = len(outline)
    sides = [(i, (i + 1) % n, n + (i + 1) % n, n + i) for i in range(n)]
    return (np.array([(x, y, z) for z in (0, height) for x, y in outline]),
            [tuple(range(n))[::-1], tuple(range(n, 2 * n)), *sides])


def turned(profile, steps, closed=True):
    """Where the profile touches the axis, the faces are degenerate, as on a UV sphere."""
    angle = np.arange(steps) * 2 * np.pi / steps
    rings = len(profile)
    return (np.array([(r * np.cos(a), r * np.sin(a), z) for r, z in profile for a in angle]),
            [tuple((i + up) % rings * steps + (j + on) % steps
                   for up, on in ((0, 0), (0, 1), (1, 1), (1, 0)))
             for i in range(rings - 1 + closed) for j in range(steps)])


def sphere(radius=100, steps=48):
    return turned(arc(radius, -90, 90, steps // 2 + 1), steps, closed=False)


def together(first, second):
    return (np.vstack([first[0], second[0]]),
            first[1] + [tuple(i + len(first[0]) for i in face) for face in second[1]])


def tumbled(mesh, seed=1):
    """At some rotation and offset."""
    rotation = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    return mesh[0] @ rotation + [300, -20, 7], mesh[1]


def triangles(mesh):
    return [mesh[0][[face[0], face[i], face[i + 1]]]
            for face in mesh[1] for i in range(1, len(face) - 1)]


def obj(mesh, corner=lambda index: index + 1):
    return ("".join("v %.7g %.7g %.7g\n" % tuple(vertex) for vertex in mesh[0])
            + "".join("f " + " ".join(str(corner(i)) for i in face) + "\n" for face in mesh[1]))


def text_stl(mesh):
    vertex = "    vertex %e %e %e\n"
    return "solid a vertex\n" + "".join(
        "facet normal 0 0 0\n  outer loop\n" + vertex * 3 % tuple(corners.ravel())
        + "  endloop\nendfacet\n" for corners in triangles(mesh)) + "endsolid a vertex\n"


def binary_stl(mesh, header=b""):
    records = [struct.pack("<12fH", 0, 0, 0, *corners.ravel(), 0) for corners in triangles(mesh)]
    return header.ljust(80) + struct.pack("<I", len(records)) + b"".join(records)


def mesh_message(folder, content, name="body.obj"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return f"mesh {folder / name}"


def solve(*script, **options):
    """Each step is a text, or a name with its numbers."""
    return talk(SOLVER, [step if isinstance(step, str) else words(*step) for step in script],
                **options)


def warnings_in(result):
    return [line for line in result.console if "warning" in line]
