"""Expands `trial(lambda_F, m_2=0)` into a formula, so that an author need not repeat one."""

from collections.abc import Container, Mapping

from checks.errors import InputError, quoted
from checks.formulas.parse import check_size
from checks.formulas.tree import Formula, Name, Trial, names_in, substitute, transform


class TrialWriter:
    def __init__(self, formulas: Mapping[str, Formula], inputs: Container[str]) -> None:
        self._formulas = formulas
        self._inputs = inputs
        self._written: dict[str, Formula] = {}

    def written_out(self, formula: Formula) -> Formula:
        try:
            return self._without_trials(formula)
        except RecursionError:
            raise InputError("the trial depends on itself, or reaches too far back") from None

    def _without_trials(self, formula: Formula) -> Formula:
        result = transform(formula, lambda n: self._trial(n) if isinstance(n, Trial) else n)
        check_size(result)
        return result

    def _trial(self, trial: Trial) -> Formula:
        for name in (trial.target, *trial.names):
            if name not in self._formulas and name not in self._inputs:
                raise InputError(f"unknown name {quoted(name)}")
        changed = dict(zip(trial.names, trial.args, strict=True))
        seen = set(changed)

        def follow(name: str) -> None:
            """Rewrite this name's formula with the trial's values, and add it to `changed`.

            A name that depends on nothing in `changed` is left out.
            """
            if name in seen or name not in self._formulas:
                return
            seen.add(name)
            if name not in self._written:
                self._written[name] = self._without_trials(self._formulas[name])
            formula = self._written[name]
            for read in names_in(formula):
                follow(read)
            if (rewritten := substitute(formula, changed)) != formula:
                check_size(rewritten)
                changed[name] = rewritten

        follow(trial.target)
        return changed.get(trial.target, Name(trial.target))
