from math import pi, sqrt

from tests.problems.library.arithmetic import E, G, number, properties, strengths
from tests.problems.library.arithmetic.members import section_class


def work(givens, put):
    s = properties(givens["section"])
    W_full, G_k, a, L = (number(givens[name]) for name in ("W_full", "G_k", "a", "L"))
    f_y, _ = strengths(givens, s.t_f)
    rolled = givens["method"] == "rolled"
    W_y = s.W_pl_y if section_class(s, f_y, (72, 83, 124)) <= 2 else s.W_el_y
    Q_k = put("Q_k", W_full - G_k, 1e3)
    F_d = put("F_d", 1.35 * G_k + 1.5 * Q_k, 1e3)
    M_Ed = put("M_Ed", put("P", F_d / 4, 1e3) * a, 1e6)
    euler = pi**2 * E * s.I_z / L**2
    M_cr = put("M_cr", put("C_1", 1.0) * sqrt(euler * (G * s.I_T + pi**2 * E * s.I_w / L**2)), 1e6)
    slenderness = put("lambda_LT", sqrt(W_y * f_y / M_cr))
    curve = (s.h / s.b > 2) + rolled + (rolled and givens["annex"] == "UK" and s.h / s.b > 3.1)
    alpha = put("alpha_LT", (0.21, 0.34, 0.49, 0.76)[curve])
    plateau, beta = (0.4, 0.75) if rolled else (0.2, 1)
    phi = put("phi_LT", (1 + alpha * (slenderness - plateau) + beta * slenderness**2) / 2)
    chi = min(1, 1 / (phi + sqrt(phi**2 - beta * slenderness**2)))
    chi = put("chi_LT", min(chi, slenderness**-2) if rolled else chi)
    M_b_Rd = put("M_b_Rd", chi * W_y * f_y, 1e6)
    put("ltb_ok", put("utilisation", M_Ed / M_b_Rd) <= 1)
