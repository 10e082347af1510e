"""Walks the data of a mesh shading (PDF Reference 1.4, 4.6.3, shading types 4 to 7)."""

from __future__ import annotations

from validator.cos.stream import Stream

FREE_FORM, LATTICE, COONS, TENSOR = 4, 5, 6, 7
_PATCH_POINTS = {COONS: 12, TENSOR: 16}


def mesh_problem(mesh: Stream, colour_values: int) -> str | None:
    """Say why the data is not made of whole triangles, rows or patches. With faulty entries, it is not read."""
    kind, per_row = mesh.integer("ShadingType"), mesh.integer("VerticesPerRow") or 0
    flag = 0 if kind == LATTICE else mesh.integer("BitsPerFlag")
    point = 2 * (mesh.integer("BitsPerCoordinate") or 0)
    colour = colour_values * (mesh.integer("BitsPerComponent") or 0)
    if point < 1 or colour < 1 or flag is None or (per_row < 2 if kind == LATTICE else flag not in (2, 4, 8)):
        return None
    data = mesh.data()
    if mesh.is_damaged or mesh.has("F"):
        return None
    vertex = (flag + point + colour + 7) // 8
    if kind == LATTICE:
        vertices = len(data) // vertex
        return f"its {vertices} vertices do not fill rows of {per_row}" if vertices % per_row else None
    if kind == FREE_FORM:
        return _triangle_problem(data, vertex, flag)
    joined = (_PATCH_POINTS[kind or COONS] - 4) * point + 2 * colour + flag
    sizes = (joined + 4 * point + 2 * colour, joined)
    # The standard does not say whether each patch is padded to a byte, and writers differ.
    padded = (sizes[0] + -sizes[0] % 8, sizes[1] + -sizes[1] % 8)
    return _patch_problem(data, sizes, flag) and _patch_problem(data, padded, flag)


def _edge_flag(data: bytes, position: int, bits: int) -> int:
    pair = int.from_bytes(data[position >> 3 : (position >> 3) + 2].ljust(2, b"\0"))
    return pair >> (16 - bits - (position & 7)) & 3


def _triangle_problem(data: bytes, vertex: int, flag_bits: int) -> str | None:
    index, count = 0, len(data) // vertex
    while index < count:
        flag = _edge_flag(data, 8 * vertex * index, flag_bits)
        if flag == 3:
            return f"vertex {index + 1} has the edge flag 3, which means nothing"
        if flag and not index:
            return "its first vertex continues a triangle that is not there"
        index += 1 if flag else 3
    return "it ends inside a triangle" if index > count else None


def _patch_problem(data: bytes, sizes: tuple[int, int], flag_bits: int) -> str | None:
    position, end, number = 0, 8 * len(data), 0
    while end - position > 16:  # less is padding, or a line end before endstream
        number += 1
        is_joined = _edge_flag(data, position, flag_bits) != 0
        if is_joined and number == 1:
            return "its first patch continues a patch that is not there"
        position += sizes[is_joined]
    return f"it ends inside patch {number}" if position > end else None
