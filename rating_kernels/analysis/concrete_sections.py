"""Flexural strength of reinforced and prestressed concrete, by strain compatibility with a rectangular stress block."""

from typing import NamedTuple

import numpy as np

from ..compiling import Floats, inner_kernel, kernel

_HALVINGS = 50


class Steel(NamedTuple):
    """Each field has a row for each section and a column for each layer of bars or tendons.

    Areas are in mm², depths in mm from the compression face, and stresses in MPa. After yield the stress rises in a
    straight line to `strength` at `breaking_strain`. `prestress` is the stress before the section bends.
    """

    area: Floats
    depth: Floats
    modulus: Floats
    yielding: Floats
    strength: Floats
    breaking_strain: Floats
    prestress: Floats


@inner_kernel
def _compression(
    i: int,
    axis: float,
    widths: Floats,
    depths: Floats,
    stress: float,
    block: float,
    strain: float,
    steel: Steel,
    tension: Floats,
) -> tuple[float, float]:
    """All the compression (N) with the neutral axis at `axis`, and its depth. Fills each steel layer's `tension`."""
    force = moment = top = 0.0
    for layer in range(widths.shape[1]):
        within = min(max(block * axis - top, 0.0), depths[i, layer])
        force += stress * widths[i, layer] * within
        moment += stress * widths[i, layer] * within * (top + 0.5 * within)
        top += depths[i, layer]
    for layer in range(steel.area.shape[1]):
        depth, modulus, fy = steel.depth[i, layer], steel.modulus[i, layer], steel.yielding[i, layer]
        elastic = steel.prestress[i, layer] + modulus * strain * (depth - axis) / axis
        hardening = min((elastic - fy) / (modulus * steel.breaking_strain[i, layer] - fy), 1.0)
        hardened = fy + hardening * (steel.strength[i, layer] - fy)
        pull = hardened if elastic > fy else max(elastic, -fy)
        tension[layer] = steel.area[i, layer] * max(pull, 0.0)
        if pull < 0.0:
            push = steel.area[i, layer] * max(-pull - (stress if depth < block * axis else 0.0), 0.0)
            force += push
            moment += push * depth
    return force, moment / force


@kernel
def ultimate_couples(
    widths: Floats,
    depths: Floats,
    block_stress: Floats,
    block_ratio: Floats,
    crushing_strain: float,
    steel: Steel,
    least_axis: Floats,
    greatest_axis: Floats,
) -> tuple[Floats, Floats, Floats]:
    """The tension that each section counts on (kN), its lever arm, and the depth to the neutral axis (mm).

    The concrete is layers from the compression face (mm), under `block_stress` (MPa) to `block_ratio` of the axis
    depth. The axis is held between its two limits (6.4.4 a, b); the side with force to spare then gives up the
    excess, and of the steel the shallowest gives it up first.
    """
    count = len(widths)
    forces, lever_arms, axes = np.empty(count), np.empty(count), np.empty(count)
    tension = np.empty(steel.area.shape[1])
    for i in range(count):
        low, high = min(least_axis[i], greatest_axis[i]), greatest_axis[i]
        axis = push = push_depth = pull = 0.0
        for _ in range(_HALVINGS):
            axis = 0.5 * (low + high)
            push, push_depth = _compression(
                i, axis, widths, depths, block_stress[i], block_ratio[i], crushing_strain, steel, tension
            )
            pull = 0.0
            for layer in range(len(tension)):
                pull += tension[layer]
            low, high = (axis, high) if push < pull else (low, axis)
        force, moment = min(push, pull), 0.0
        for layer in range(len(tension)):
            depth, left = steel.depth[i, layer], force
            for other in range(len(tension)):
                if steel.depth[i, other] > depth or (steel.depth[i, other] == depth and other < layer):
                    left -= tension[other]
            moment += min(max(left, 0.0), tension[layer]) * (depth - push_depth)
        forces[i], lever_arms[i], axes[i] = 1e-3 * force, moment / force if force > 0.0 else 0.0, axis
    return forces, lever_arms, axes
