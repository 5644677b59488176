"""Slips that students are known for, each as the formula that they work in place of the step's.

The list is model-written, from the subject and not from the marker. Powers of ten and neighbouring
rows need no list: the simulation makes them at every step.
"""

_EULER = "pi^2*E*section.I_z"
_TORSION = f"L^2*G*section.I_T/({_EULER})"
_WARPING = "section.I_w/section.I_z"
_M_CR = f"C_1*{_EULER}/L^2*sqrt({_WARPING} + {_TORSION})"
_GENERAL = 'if method == "general" else'


def _patch(at):
    return [
        (f"m_2{at}", "missing_power", "0.02*h_w/section.t_f"),
        (f"m_2{at}", "missing_factor", "(h_w/section.t_f)^2"),
        (f"m_2{at}", "wrong_property", "0.02*(h_w/section.t_w)^2"),
        (f"F_cr{at}", "missing_factor", f"k_F{at}*E*section.t_w^3/h_w"),
        (f"F_cr{at}", "wrong_property", f"0.9*k_F{at}*E*section.t_f^3/h_w"),
        (f"F_cr{at}", "missing_power", f"0.9*k_F{at}*E*section.t_w/h_w"),
        (f"lambda_F{at}", "missing_root", f"l_y{at}*section.t_w*f_y/F_cr{at}"),
        (f"lambda_F{at}", "wrong_property", f"sqrt(l_y{at}*section.t_f*f_y/F_cr{at})"),
        (f"F_Rd{at}", "wrong_property", f"f_u*L_eff{at}*section.t_w"),
    ]


CLASSIC_SLIPS = {
    "beam-ltb": [
        ("F_d", "missing_factor", "G_k + 1.5*Q_k"),
        ("F_d", "missing_factor", "1.35*G_k + Q_k"),
        ("F_d", "swapped_factors", "1.5*G_k + 1.35*Q_k"),
        ("M_cr", "missing_power", _M_CR.replace("pi^2", "pi", 1)),
        ("M_cr", "missing_power", _M_CR.replace("/L^2", "/L")),
        ("M_cr", "missing_power", _M_CR.replace("L^2*G", "L*G")),
        ("M_cr", "missing_root", _M_CR.replace("sqrt", "")),
        ("M_cr", "wrong_property", _M_CR.replace("I_z", "I_y")),
        ("lambda_LT", "missing_root", "section.W_pl_y*f_y/M_cr"),
        ("lambda_LT", "wrong_property", "sqrt(section.W_el_y*f_y/M_cr)"),
        ("lambda_LT", "wrong_property", "sqrt(section.W_pl_z*f_y/M_cr)"),
        ("alpha_LT", "wrong_choice", "0.21"),
        ("alpha_LT", "wrong_choice", "0.49"),
        ("alpha_LT", "wrong_choice", "0.76"),
        (
            "phi_LT",
            "missing_power",
            f"0.5*(1 + alpha_LT*(lambda_LT - 0.2) + lambda_LT) {_GENERAL} "
            "0.5*(1 + alpha_LT*(lambda_LT - 0.4) + 0.75*lambda_LT)",
        ),
        (
            "phi_LT",
            "missing_factor",
            f"1 + alpha_LT*(lambda_LT - 0.2) + lambda_LT^2 {_GENERAL} "
            "0.5*(1 + alpha_LT*(lambda_LT - 0.4) + lambda_LT^2)",
        ),
        (
            "chi_LT",
            "missing_root",
            f"1/(phi_LT + phi_LT^2 - (1 {_GENERAL} 0.75)*lambda_LT^2)",
        ),
        ("M_b_Rd", "wrong_property", "chi_LT*section.W_el_y*f_y"),
    ],
    "web-bearing": [
        *_patch(""),
        *_patch("_end"),
        ("l_y", "missing_root", "s_s + 2*section.t_f*(1 + m_1 + m_2)"),
        ("l_y", "missing_factor", "s_s + section.t_f*(1 + sqrt(m_1 + m_2))"),
        ("eta_1", "wrong_property", "M_Ed/(section.W_el_y*f_y)"),
        ("interaction", "missing_factor", "eta_2 + eta_1"),
        ("l_e", "missing_limit", "k_F_end*E*section.t_w^2/(2*f_y*h_w)"),
        (
            "l_y_end",
            "missing_limit",
            "l_e + section.t_f*sqrt(m_1/2 + (l_e/section.t_f)^2 + m_2_end)",
        ),
    ],
    "truss-angles": [
        ("N_pl_Rd", "wrong_property", "tie.A*f_u"),
        (
            "N_u_Rd",
            "missing_factor",
            "(2*(e_2 - d_0/2)*tie.t if tie_bolts == 1 else beta*A_net)*f_u",
        ),
        ("N_t_Rd", "missing_limit", "max(N_pl_Rd, N_u_Rd)"),
        ("lambda_1", "missing_root", "93.9*235/f_y"),
        ("lambda_z", "wrong_property", "L_E/strut.i_y/lambda_1"),
        ("lambda_eff", "missing_factor", "0.5 + lambda_z"),
        ("phi", "wrong_choice", "0.5*(1 + 0.49*(lambda_eff - 0.2) + lambda_eff^2)"),
        ("phi", "missing_power", "0.5*(1 + 0.34*(lambda_eff - 0.2) + lambda_eff)"),
        ("chi", "missing_root", "1/(phi + phi^2 - lambda_eff^2)"),
        ("F_v_Rd_tie", "missing_factor", "0.6*800*A_s_tie"),
        ("F_v_Rd_strut", "missing_factor", "800*A_s_strut/1.25"),
        ("F_v_group_strut", "missing_factor", "strut_bolts*F_v_Rd_strut"),
    ],
}
