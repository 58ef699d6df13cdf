"""Influence lines of a simple or continuous beam, by the method of fixed points.

A line is an array with one row for each cubic piece: where the piece starts, its four coefficients in the distance from
that start, and the weight of the support there in the three-moment equations. The next row holds where it ends.

Away from the section, each support's weight is a fixed share of the last one's. So a line is drawn only as far as a
train needs it, and the cost of a section does not grow with the number of spans.
"""

import math

import numpy as np

from ..compiling import Floats, inlined_kernel

SAGGING, HOGGING, SHEAR, REACTION = 0, 1, 2, 3
BEFORE, AFTER = 0, 1

# What `beyond[span, side]` holds. The carry-over is from the span's other support to the one on that side. The rest are
# magnitudes for the line on all the spans past that support, when its weight is 1.
_CARRY_OVER, _AREA_ABOVE, _AREA_BELOW, _PEAK_ABOVE, _PEAK_BELOW = range(5)
_WEIGHT = 5

# Its spans in m, their stiffness, and what lies beyond each.
Beam = tuple[Floats, Floats, Floats]
# The first piece that is drawn, the one past the last, and 1 if the section cuts its span into two pieces.
Drawn = tuple[int, int, int]


def blank_line(most_spans: int) -> tuple[Floats, Floats]:
    """Room for a line, and for what lies beyond each span of its beam."""
    return np.empty((most_spans + 2, _WEIGHT + 1)), np.empty((most_spans, 2, _PEAK_BELOW + 1))


@inlined_kernel
def fix_points(beam: Beam, continuous: bool) -> None:
    """Fill in what lies beyond each span, working inward from both ends of the beam."""
    spans, stiffness, beyond = beam
    for side in (BEFORE, AFTER):
        carry = above = below = high = low = 0.0
        for count in range(len(spans)):
            span = count if side == BEFORE else len(spans) - 1 - count
            if count > 0 and continuous:
                past = span - 1 if side == BEFORE else span + 1
                flexibility, own = spans[past] / stiffness[past], spans[span] / stiffness[span]
                # On the span just past, the line is below zero. It turns over at each support after that.
                area = 0.25 * (1.0 - carry) * flexibility * spans[past] * spans[past]
                peak = (0.385 - 0.325 * carry) * flexibility * spans[past]  # A close bound, for a carry-over to 0.5.
                above, below = carry * below, area + carry * above
                high, low = carry * low, max(peak, carry * high)
                carry = own / (2.0 * own + (2.0 - carry) * flexibility)
            beyond[span, side, _CARRY_OVER] = carry
            beyond[span, side, _AREA_ABOVE], beyond[span, side, _AREA_BELOW] = above, below
            beyond[span, side, _PEAK_ABOVE], beyond[span, side, _PEAK_BELOW] = high, low


@inlined_kernel
def _weights(beam: Beam, span: int, near: float, far: float) -> tuple[float, float]:
    """The weights of a span's supports, for an effect that takes `near` and `far` times their moments."""
    spans, stiffness, beyond = beam
    back, on = beyond[span, BEFORE, _CARRY_OVER], beyond[span, AFTER, _CARRY_OVER]
    scale = stiffness[span] / (spans[span] * (1.0 - back * on))
    return back * (near - on * far) * scale, on * (far - back * near) * scale


@inlined_kernel
def _draw(line: Floats, piece: int, start: float, beam: Beam, span: int, near: float, far: float) -> None:
    """Draw what the moments at its supports give a whole span, where those have the weights `near` and `far`."""
    length, softness = beam[0][span], 1.0 / beam[1][span]
    line[piece, 0], line[piece, 1], line[piece, 2] = start, 0.0, -(2.0 * near + far) * softness * length
    line[piece, 3], line[piece, 4] = 3.0 * near * softness, (far - near) * softness / length
    line[piece, _WEIGHT], line[piece + 1, _WEIGHT] = near, far


@inlined_kernel
def influence_line(beam: Beam, span: int, position: float, effect: int, line: Floats) -> Drawn:
    """Draw the line of a moment or shear at `position` (0 to 1), on its own `span` only, which starts at 0 m.

    Sagging and hogging share the line of sagging moment.
    """
    length = beam[0][span]
    near, far = (-1.0 / length, 1.0 / length) if effect == SHEAR else (1.0 - position, position)
    near, far = _weights(beam, span, near, far)
    _draw(line, span, 0.0, beam, span, near, far)
    # To that is added the line of a simple span, which is straight on each side of the section.
    height = 1.0 if effect == SHEAR else position * length
    u, c1, c2, c3 = position * length, line[span, 2] - height / length, line[span, 3], line[span, 4]
    if position > 0.0:
        line[span, 2] += -1.0 / length if effect == SHEAR else 1.0 - position
    cut = 1 if 0.0 < position < 1.0 else 0
    if position < 1.0:
        line[span + cut, 0], line[span + cut, 1] = u, height + u * (c1 + u * (c2 + u * c3))
        line[span + cut, 2], line[span + cut, 3] = c1 + u * (2.0 * c2 + 3.0 * u * c3), c2 + 3.0 * u * c3
        line[span + cut, 4] = c3
    line[span + cut + 1, 0], line[span + cut + 1, _WEIGHT] = length, far
    return span, span + cut + 1, cut


@inlined_kernel
def reaction_line(beam: Beam, support: int, line: Floats) -> Drawn:
    """Draw the line of a reaction on the spans that meet at its support, which is at 0 m."""
    spans, _, beyond = beam
    first, end = max(support - 1, 0), min(support + 1, len(spans))
    before = own = after = 0.0
    if first < support:
        before, own = _weights(beam, first, 1.0 / spans[first], -1.0 / spans[first])
    line[end, 0] = 0.0
    if support < end:
        near, far = _weights(beam, support, -1.0 / spans[support], 1.0 / spans[support])
        before -= beyond[first, BEFORE, _CARRY_OVER] * near
        own, after = own + near, far - beyond[support, AFTER, _CARRY_OVER] * own
        _draw(line, support, 0.0, beam, support, own, after)
        line[support, 1], line[support, 2] = 1.0, line[support, 2] - 1.0 / spans[support]
        line[end, 0] = spans[support]
    if first < support:
        _draw(line, first, -spans[first], beam, first, before, own)
        line[first, 2] += 1.0 / spans[first]
    return first, end, 0


@inlined_kernel
def lengthened(beam: Beam, line: Floats, drawn: Drawn, start: float, finish: float) -> Drawn:
    """Draw more spans, until the line passes `start` and `finish` (m) or meets the ends of the beam."""
    spans, _, beyond = beam
    first, end, cut = drawn
    while first > 0 and line[first, 0] >= start:
        first -= 1
        far = line[first + 1, _WEIGHT]
        near = -beyond[first, BEFORE, _CARRY_OVER] * far
        _draw(line, first, line[first + 1, 0] - spans[first], beam, first, near, far)
    while end - cut < len(spans) and line[end, 0] <= finish:
        near = line[end, _WEIGHT]
        _draw(line, end, line[end, 0], beam, end - cut, near, -beyond[end - cut, AFTER, _CARRY_OVER] * near)
        line[end + 1, 0] = line[end, 0] + spans[end - cut]
        end += 1
    return first, end, cut


@inlined_kernel
def _past(beam: Beam, line: Floats, drawn: Drawn, side: int, measure: int) -> tuple[float, float]:
    """A measure of the line above zero and the next one, of the line below, past one end of the pieces `drawn`."""
    first, end, cut = drawn
    span, weight = (first, line[first, _WEIGHT]) if side == BEFORE else (end - cut - 1, line[end, _WEIGHT])
    above, below = weight * beam[2][span, side, measure], -weight * beam[2][span, side, measure + 1]
    return max(above, below), min(above, below)


@inlined_kernel
def peaks_past(beam: Beam, line: Floats, drawn: Drawn, side: int) -> tuple[float, float]:
    """Bounds on the greatest and least ordinates past one end of the pieces `drawn`."""
    return _past(beam, line, drawn, side, _PEAK_ABOVE)


@inlined_kernel
def roots(a: float, b: float, c: float, width: float) -> tuple[float, float]:
    """The roots of a u² + b u + c in order, each moved into 0 to `width`; 0 stands for one that does not exist."""
    discriminant = b * b - 4.0 * a * c
    if discriminant <= 0.0:
        return 0.0, 0.0
    q = -0.5 * (b + math.copysign(math.sqrt(discriminant), b))
    one = min(max(c / q, 0.0), width)
    other = min(max(q / a, 0.0), width) if a != 0.0 else 0.0
    return min(one, other), max(one, other)


@inlined_kernel
def areas(beam: Beam, line: Floats, drawn: Drawn) -> tuple[float, float]:
    """The area of the whole line above zero, and the (negative) area below it."""
    before, after = _past(beam, line, drawn, BEFORE, _AREA_ABOVE), _past(beam, line, drawn, AFTER, _AREA_ABOVE)
    above, below = before[0] + after[0], before[1] + after[1]
    for piece in range(drawn[0], drawn[1]):
        width = line[piece + 1, 0] - line[piece, 0]
        c0, c1, c2, c3 = line[piece, 1], line[piece, 2], line[piece, 3], line[piece, 4]
        # Every piece is zero at one end. Dividing that root out leaves a quadratic for the others.
        if c0 == 0.0:
            low, high = roots(c3, c2, c1, width)
        else:
            low, high = roots(c3, c2 + c3 * width, c1 + (c2 + c3 * width) * width, width)
        so_far = 0.0
        for u in (low, high, width):
            part = u * (c0 + u * (c1 * 0.5 + u * (c2 * (1.0 / 3.0) + u * c3 * 0.25))) - so_far
            above, below, so_far = above + max(part, 0.0), below + min(part, 0.0), so_far + part
    return above, below
