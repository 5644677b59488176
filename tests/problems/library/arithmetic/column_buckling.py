from math import sqrt

from tests.problems.library.arithmetic import number, properties, strengths
from tests.problems.library.arithmetic.members import (
    outstand,
    section_class,
    uniform_critical_moment,
)


def effective_area(s, f_y):
    def lost(c, t, k_sigma, limit, term):
        slenderness = c / t / (28.4 * sqrt(235 / f_y * k_sigma))
        return c * t * max(0, 1 - (slenderness - term) / slenderness**2) * (slenderness > limit)

    web, flange = lost(s.d, s.t_w, 4, 0.673, 0.22), lost(outstand(s), s.t_f, 0.43, 0.748, 0.188)
    return s.A - web - 4 * flange


def work(givens, put):
    s = properties(givens["section"])
    L, L_beam, N_top, R_1, R_2, k_y, C_1 = (
        number(givens[name]) for name in ("L", "L_beam", "N_top", "R_1", "R_2", "k_y", "C_1")
    )
    f_y, _ = strengths(givens, s.t_f)
    R_F = put("R_F", number(givens["w"]) * L_beam / 2, 1e3)
    N_Ed = put("N_Ed", N_top + R_1 + R_2 + R_F, 1e3)
    M_y = put("M_y_Ed", R_F * (100 + s.h / 2), 1e6)
    M_z = put("M_z_Ed", abs(R_1 - R_2) * (100 + s.t_w / 2), 1e6)

    its_class = put("section_class", section_class(s, f_y, (33, 38, 42)))
    area = effective_area(s, f_y) if its_class == 4 else s.A
    W_y, W_z = (s.W_pl_y, s.W_pl_z) if its_class <= 2 else (s.W_el_y, s.W_el_z)
    lambda_1 = put("lambda_1", 93.9 * sqrt(235 / f_y))
    alpha_y, alpha_z = (0.21, 0.34) if s.h / s.b > 1.2 and s.t_f <= 40 else (0.34, 0.49)
    alpha_z = put("alpha", alpha_z)

    def resistance(end, length):
        L_cr = put(f"L_cr{end}", length, 1e3)
        z = put(f"lambda_z{end}", L_cr / s.i_z / lambda_1 * sqrt(area / s.A))
        phi = put(f"phi{end}", (1 + alpha_z * (z - 0.2) + z * z) / 2)
        chi = put(f"chi{end}", min(1, 1 / (phi + sqrt(phi * phi - z * z))))
        if k_y / s.i_y > 1 / s.i_z:
            y = z * (k_y / s.i_y) * s.i_z
            phi_y = (1 + alpha_y * (y - 0.2) + y * y) / 2
            chi = min(chi, 1 / (phi_y + sqrt(phi_y * phi_y - y * y)))
        return put(f"N_b_Rd{end}", chi * area * f_y, 1e3)

    N_b_Rd = resistance("", 0.85 * L)
    put("buckling_ok", N_Ed <= N_b_Rd)

    M_cr = put("M_cr", C_1 * uniform_critical_moment(s, L), 1e6)
    slenderness = put("lambda_LT", sqrt(W_y * f_y / M_cr))
    alpha = put("alpha_LT", 0.34 if s.h > 2 * s.b else 0.21)
    phi = put("phi_LT", (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2)
    chi = put("chi_LT", min(1, 1 / (phi + sqrt(phi**2 - slenderness**2))))
    M_b_Rd = put("M_b_Rd", chi * W_y * f_y, 1e6)
    put("ltb_ok", M_y <= M_b_Rd)

    M_z_Rd = put("M_z_Rd", W_z * f_y, 1e6)
    total = put("interaction", N_Ed / N_b_Rd + M_y / M_b_Rd + 1.5 * M_z / M_z_Rd)
    put("interaction_ok", total <= 1)
    put("pinned_ok", N_Ed <= resistance("_pinned", L))
