"""The library's problems worked in plain arithmetic, in N and mm, without the formula engine.

Each function writes its steps on a Sheet, which may hand back a slipped value to carry on with.
"""

from math import pi, sqrt

from checks.sections import find_section

E, G = 210_000, 81_000
SCALES = {"kN": 1e3, "m": 1e3, "mm": 1}
STRESS_AREAS = {12: 84.3, 16: 157, 20: 245, 24: 353, 27: 459, 30: 561}


class Sheet(dict):
    """Each step's value, in the step's own unit."""

    def __init__(self, slips=None):
        self.slips = slips or {}

    def __call__(self, step, value, scale=1):
        if step in self.slips:
            value = self.slips[step](value / scale) * scale
        self[step] = value if isinstance(value, bool) else value / scale
        return value


def number(text):
    amount, _, unit = str(text).partition(" ")
    return float(amount) * SCALES.get(unit, 1)


def properties(designation):
    return type("Section", (), dict(find_section(designation).properties))


def strengths(givens, t):
    nominal = int(givens["grade"][1:])
    if givens["annex"] == "UK":
        return nominal - 10 * sum(t > edge for edge in (16, 40, 63)), {275: 410, 355: 470}[nominal]
    f_u = {235: (360, 360), 275: (430, 410), 355: (490, 470)}[nominal][t > 40]
    return nominal - 20 * (t > 40), f_u


def beam_ltb(givens, put):
    s = properties(givens["section"])
    W_full, G_k, a, L = (number(givens[name]) for name in ("W_full", "G_k", "a", "L"))
    f_y, _ = strengths(givens, s.t_f)
    rolled = givens["method"] == "rolled"
    Q_k = put("Q_k", W_full - G_k, 1e3)
    F_d = put("F_d", 1.35 * G_k + 1.5 * Q_k, 1e3)
    M_Ed = put("M_Ed", put("P", F_d / 4, 1e3) * a, 1e6)
    euler = pi**2 * E * s.I_z / L**2
    M_cr = put("M_cr", put("C_1", 1.0) * sqrt(euler * (G * s.I_T + pi**2 * E * s.I_w / L**2)), 1e6)
    slenderness = put("lambda_LT", sqrt(s.W_pl_y * f_y / M_cr))
    curve = (s.h / s.b > 2) + rolled + (rolled and givens["annex"] == "UK" and s.h / s.b > 3.1)
    alpha = put("alpha_LT", (0.21, 0.34, 0.49, 0.76)[curve])
    plateau, beta = (0.4, 0.75) if rolled else (0.2, 1)
    phi = put("phi_LT", (1 + alpha * (slenderness - plateau) + beta * slenderness**2) / 2)
    chi = min(1, 1 / (phi + sqrt(phi**2 - beta * slenderness**2)))
    chi = put("chi_LT", min(chi, slenderness**-2) if rolled else chi)
    M_b_Rd = put("M_b_Rd", chi * s.W_pl_y * f_y, 1e6)
    put("ltb_ok", put("utilisation", M_Ed / M_b_Rd) <= 1)


def web_bearing(givens, put):
    s, top, column = (properties(givens[name]) for name in ("section", "secondary", "column"))
    W, spacing, length, a = (number(givens[name]) for name in ("W", "spacing", "length", "a"))
    f_y, _ = strengths(givens, s.t_f)
    q = put("q", W / (2 * spacing * length), 1e-3)
    P_B = put("P_B", q * spacing * length / 4, 1e3)
    P_C = put("P_C", q * spacing * length / 2, 1e3)
    R_A = put("R_A", (2 * P_B + P_C) / 2, 1e3)
    M_Ed = put("M_Ed", R_A * a + (R_A - P_B) * spacing, 1e6)
    h_w = put("h_w", s.h - 2 * s.t_f)
    m_1 = put("m_1", s.b / s.t_w)

    def utilisation(at, force, F_cr, loaded_length):
        def slenderness(l_y):
            return sqrt(l_y * s.t_w * f_y / F_cr)

        m_2 = 0.02 * (h_w / s.t_f) ** 2
        m_2 = put("m_2" + at, m_2 if slenderness(loaded_length(m_2)) > 0.5 else 0.0)
        l_y = put("l_y" + at, loaded_length(m_2))
        chi = put("chi_F" + at, min(1, 0.5 / put("lambda_F" + at, slenderness(l_y))))
        F_Rd = put("F_Rd" + at, f_y * put("L_eff" + at, chi * l_y) * s.t_w, 1e3)
        return put("eta_2" + at, force / F_Rd)

    s_s = put("s_s", min(h_w, top.t_w + 1.6 * top.r + 2 * top.t_f))
    F_cr = put("F_cr", 0.9 * put("k_F", 6.0) * E * s.t_w**3 / h_w, 1e3)
    eta_2 = utilisation("", P_C, F_cr, lambda m_2: s_s + 2 * s.t_f * (1 + sqrt(m_1 + m_2)))
    eta_1 = put("eta_1", M_Ed / (s.W_pl_y * f_y))
    interaction = put("interaction", eta_2 + 0.8 * eta_1)
    put("midspan_ok", max(eta_1, eta_2) <= 1 and interaction <= 1.4)

    s_s_end = put("s_s_end", min(h_w, column.h))
    k_F = put("k_F_end", min(6, 2 + 6 * s_s_end / h_w))
    F_cr = put("F_cr_end", 0.9 * k_F * E * s.t_w**3 / h_w, 1e3)
    l_e = put("l_e", min(s_s_end, k_F * E * s.t_w**2 / (2 * f_y * h_w)))

    def at_end(m_2):
        return l_e + s.t_f * sqrt(m_2 + min(m_1, m_1 / 2 + (l_e / s.t_f) ** 2))

    put("end_ok", utilisation("_end", R_A, F_cr, at_end) <= 1)


def truss_angles(givens, put):
    tie, single = properties(givens["tie"]), properties(givens["strut"][1:])
    words = ("tie", "strut", "grade", "annex")
    g = type("Givens", (), {k: number(v) for k, v in givens.items() if k not in words})
    f_y, f_u = strengths(givens, tie.t)
    gamma_net = 1.1 if givens["annex"] == "UK" else 1.25
    d_0 = put("d_0", g.d_tie + 1 + (g.d_tie > 14) + (g.d_tie > 24))
    A_net = put("A_net", tie.A - d_0 * tie.t)
    N_pl_Rd = put("N_pl_Rd", tie.A * f_y, 1e3)
    least = 0.4 if g.tie_bolts == 2 else 0.5
    beta = least + (0.7 - least) * min(1, max(0, (g.p_1 - 2.5 * d_0) / (2.5 * d_0)))
    area = (2 * g.e_2 - d_0) * tie.t if g.tie_bolts == 1 else beta * A_net
    N_u_Rd = put("N_u_Rd", area * f_u / gamma_net, 1e3)
    put("tie_ok", g.N_t_Ed <= put("N_t_Rd", min(N_pl_Rd, N_u_Rd), 1e3))

    f_y, _ = strengths(givens, single.t)
    i_z = float(f"{sqrt(single.I_z / single.A + (single.c_z + g.t_gusset / 2) ** 2):.3g}")
    lambda_1 = put("lambda_1", 93.9 * sqrt(235 / f_y))
    lambda_z = put("lambda_z", g.L_E / i_z / lambda_1)
    critical = lambda_z if i_z <= single.i_y else g.L_E / single.i_y / lambda_1
    effective = put("lambda_eff", g.lambda_offset + 0.7 * critical)
    phi = put("phi", (1 + 0.34 * (effective - 0.2) + effective**2) / 2)
    chi = put("chi", min(1, 1 / (phi + sqrt(phi**2 - effective**2))))
    put("strut_ok", g.N_c_Ed <= put("N_b_Rd", chi * 2 * single.A * f_y, 1e3))

    one_bolt = put("F_v_Rd_tie", 384 * STRESS_AREAS[g.d_tie], 1e3)
    put("tie_bolts_ok", g.N_t_Ed <= g.tie_bolts * one_bolt)
    one_plane = put("F_v_Rd_strut", 384 * STRESS_AREAS[g.d_strut], 1e3)
    put("strut_bolts_ok", g.N_c_Ed <= put("F_v_group_strut", 2 * g.strut_bolts * one_plane, 1e3))


WORKINGS = {"beam-ltb": beam_ltb, "web-bearing": web_bearing, "truss-angles": truss_angles}


def worked(name, givens, slips=None):
    sheet = Sheet(slips)
    WORKINGS[name](givens, sheet)
    return dict(sheet)


def typed(values, figures=4):
    return {
        step: ("yes" if value else "no") if isinstance(value, bool) else f"{value:.{figures}g}"
        for step, value in values.items()
    }
