from math import sqrt

from tests.problems.library.arithmetic import E, number, properties, strengths


def work(givens, put):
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
