"""A strip 1000 mm wide, in N and mm."""

from math import pi, sqrt

B = 1000
BARS = {"A98": 5, "A142": 6, "A193": 7, "A252": 8, "A393": 10}
#: EN 1992-1-1 Table 3.1, and its formula for the two classes that only BS 8500 lists.
F_CTM = {20: 2.2, 25: 2.6, 28: 2.8, 30: 2.9, 32: 3.0, 35: 3.2, 40: 3.5, 45: 3.8, 50: 4.1}


def work(givens, put):
    h, L, cover, c, crowd, point = (
        float(givens[name].split()[0]) for name in ("h", "L", "c_nom", "c", "q_fk", "Q_fwk")
    )
    f_ck, bar, A_s = int(givens["concrete"][1:3]), BARS[givens["mesh"]], int(givens["mesh"][1:])

    def shear_stress(k, rho):
        return max(0.12 * k * (100 * rho * f_ck) ** (1 / 3), 0.035 * sqrt(k**3 * f_ck))

    # On this strip, 1 kN/m² is 1 N/mm.
    own = 1.35 * put("g_k", 25 * h / 1000)
    w = put("w_d", own + 1.35 * crowd)
    Q = put("Q_d", 1350 * point, 1e3)
    M_crowd = put("M_crowd", w * L * L / 10, 1e6)
    patch = c + h
    on_strip = Q * B / put("b_eff", patch + 0.6 * L)
    M_point = put("M_point", 0.8 * on_strip / 2 * (L / 2 - patch / 4) + own * L * L / 10, 1e6)

    d = put("d", h - cover - bar / 2)
    f_cd = put("f_cd", (0.85 if givens["annex"] == "UK" else 1) * f_ck / 1.5)
    tension = A_s * put("f_yd", 500 / 1.15)
    x = put("x", 1.25 * tension / (B * f_cd))
    M_Rd = put("M_Rd", tension * put("z", d - 0.8 * x / 2), 1e6)
    least = put("A_s_min", max(0.26 * F_CTM[f_ck] / 500 * B * d, 0.0013 * B * d))
    put("bending_ok", max(M_crowd, M_point) <= M_Rd and A_s >= least)

    V_crowd = put("V_crowd", w * L / 2, 1e3)
    near = 2 * d + c / 2
    on_strip = Q * B / put("b_eff_v", patch + 2.4 * near * (L - near) / L)
    V_point = put("V_point", on_strip * (L - near) / L + own * L / 2, 1e3)
    k, rho = put("k", min(2, 1 + sqrt(200 / d))), put("rho_l", min(0.02, A_s / (B * d)))
    V_Rd = put("V_Rd_c", put("v_Rd_c", shear_stress(k, rho)) * B * d, 1e3)
    put("shear_ok", max(V_crowd, V_point) <= V_Rd)

    mean = put("d_eff", (d + (d - bar)) / 2)
    v_Ed = put("v_Ed", Q / mean / put("u_1", 4 * c + 2 * pi * (2 * mean)))
    rho = min(0.02, sqrt(A_s / (B * (mean + bar / 2)) * A_s / (B * (mean - bar / 2))))
    put("punching_ok", v_Ed <= put("v_Rd_c_punch", shear_stress(min(2, 1 + sqrt(200 / mean)), rho)))
