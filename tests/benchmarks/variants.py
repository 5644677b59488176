"""How fast variants are drawn and solved, against solving them by plain SymPy substitution."""

import time
from itertools import islice

import sympy

from checks.nodes import Kind
from problems.library import find_problem
from problems.variants import distinct_variants
from tests.benchmarks.speed import PROBLEM, command_cost


def variants_a_second(count=20_000, rounds=3):
    """Of `stepmark variants --json`, start-up aside: each drawn, solved and written out."""
    many, one = (
        min(command_cost("variants", "--count", n)[0] for _ in range(rounds)) for n in (count, 1)
    )
    return count / (many - one)


def _general_case():
    """The steps as a SymPy user would write them, each in terms of the earlier ones."""
    names = "W_full G_k a L E G I_z I_w I_T W_pl_y f_y alpha_LT Q_k F_d P M_Ed M_cr lambda_LT"
    s = {name: sympy.Symbol(name) for name in [*names.split(), "phi_LT", "chi_LT", "M_b_Rd"]}
    euler = sympy.pi**2 * s["E"] * s["I_z"] / s["L"] ** 2
    slenderness, phi = s["lambda_LT"], s["phi_LT"]
    return {
        "Q_k": s["W_full"] - s["G_k"],
        "F_d": 1.35 * s["G_k"] + 1.5 * s["Q_k"],
        "P": s["F_d"] / 4,
        "M_Ed": s["P"] * s["a"],
        "M_cr": euler * sympy.sqrt(s["I_w"] / s["I_z"] + s["G"] * s["I_T"] / euler),
        "lambda_LT": sympy.sqrt(s["W_pl_y"] * s["f_y"] / s["M_cr"]),
        "phi_LT": (1 + s["alpha_LT"] * (slenderness - 0.2) + slenderness**2) / 2,
        "chi_LT": 1 / (phi + sympy.sqrt(phi**2 - slenderness**2)),
        "M_b_Rd": s["chi_LT"] * s["W_pl_y"] * s["f_y"],
        "utilisation": s["M_Ed"] / s["M_b_Rd"],
    }


def substitutions_a_second(count=200):
    """The givens are handed to it ready drawn, so it does less than `variants_a_second`."""
    problem, formulas = find_problem(PROBLEM), _general_case()
    assert {step.id for step in problem.steps if step.kind is Kind.NUMBER} >= formulas.keys()
    general = (v for v in distinct_variants(problem, 1) if v.givens["method"] == "general")
    drawn = [variant.solution.values for variant in islice(general, count)]
    start = time.process_time()
    for key in drawn:
        values = {name.rpartition(".")[2]: v for name, v in key.items() if name not in formulas}
        for name, formula in formulas.items():
            values[name] = float(formula.subs({x: values[x.name] for x in formula.free_symbols}))
        assert abs(values["utilisation"] / key["utilisation"] - 1) < 1e-9
    return count / (time.process_time() - start)
