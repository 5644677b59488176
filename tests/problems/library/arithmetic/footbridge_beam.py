from math import sqrt

from checks.units import parse_unit
from tests.problems.library.arithmetic import E, properties
from tests.problems.library.arithmetic.members import section_class, uniform_critical_moment


def work(givens, put):
    def given(name, scale=1):
        return float(givens[name].split()[0]) * scale

    s = properties(givens["section"])
    L, M_Ed, f_y = given("L", 1e3), given("M_Ed", 1e6), given("f_y")
    uk = givens["annex"] == "UK"
    allowed = put("sigma_allow", given("f_y_historic") / given("factor"))
    put("stress_ok", put("stress_ratio", put("sigma", M_Ed / s.W_el_y) / allowed) <= 1)

    plastic = put("section_class", section_class(s, f_y, (72, 83, 124))) <= 2
    V_Ed = put("V_Ed", (8 * M_Ed / L**2) * L / 2, 1e3)
    eta, h_w = 1 if uk else 1.2, s.h - 2 * s.t_f
    A_v = put("A_v", max(s.A - s.t_f * (2 * s.b - s.t_w - 2 * s.r), eta * h_w * s.t_w))
    V_Rd = put("V_pl_Rd", A_v * f_y / sqrt(3), 1e3)
    web = put("web_slenderness", h_w / s.t_w)
    web_limit = put("web_slenderness_limit", 72 / eta * sqrt(235 / f_y))
    put("shear_ok", V_Ed <= V_Rd and web <= web_limit)

    M_Rk = (s.W_pl_y if plastic else s.W_el_y) * f_y
    M_c_Rd = put("M_c_Rd", M_Rk, 1e6)
    M_cr = put("M_cr", 1.13 * uniform_critical_moment(s, L), 1e6)
    slenderness = put("lambda_LT", sqrt(M_Rk / M_cr))
    alpha = put("alpha_LT", (0.34, 0.49, 0.76)[(s.h / s.b > 2) + (uk and s.h / s.b > 3.1)])
    phi = put("phi_LT", (1 + alpha * (slenderness - 0.4) + 0.75 * slenderness**2) / 2)
    cap = min(1, slenderness**-2)
    chi = put("chi_LT", min(cap, 1 / (phi + sqrt(phi**2 - 0.75 * slenderness**2))))
    f = put("f_LT", min(1, 0.97 + 0.06 * (slenderness - 0.8) ** 2))
    M_b_Rd = put("M_b_Rd", min(cap, chi / f) * M_Rk, 1e6)
    put("bending_ok", M_Ed <= min(M_c_Rd, M_b_Rd))

    kg_per_m = s.mass / parse_unit("kg/m").scale
    per_unit_load = L**4 / (76.8 * E * s.I_y)
    own = put("delta_self", kg_per_m * 9.81e-3 * per_unit_load)
    dead = put("delta_dead", given("g_k") * per_unit_load)
    crowd = put("delta_imposed", given("q_k") * per_unit_load)
    total, limit = put("delta_total", own + dead + crowd), put("delta_limit", L / 250)
    put("deflection_ok", total <= limit and crowd <= L / 360)
    runners = put("delta_runners", given("P_runners", 1e3) * L**3 / (48 * E * s.I_y))
    put("frequency_ok", put("f_1", 17.75 / sqrt(own + dead + runners)) >= given("f_min"))
    put(
        "pier_ok", put("pier_increase", 100 * (given("Q_pier_new") / given("Q_pier_old") - 1)) <= 10
    )
