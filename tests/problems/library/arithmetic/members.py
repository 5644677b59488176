"""What the problems on rolled beams and columns share."""

from math import pi, sqrt

from tests.problems.library.arithmetic import E, G


def outstand(s):
    return (s.b - s.t_w - 2 * s.r) / 2


def section_class(s, f_y, web_limits):
    epsilon = sqrt(235 / f_y)
    flange = sum(outstand(s) / s.t_f > limit * epsilon for limit in (9, 10, 14))
    web = sum(s.d / s.t_w > limit * epsilon for limit in web_limits)
    return 1 + max(flange, web)


def uniform_critical_moment(s, L):
    return pi / L * sqrt(E * s.I_z * (G * s.I_T + pi**2 * E * s.I_w / L**2))
