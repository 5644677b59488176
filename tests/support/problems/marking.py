from marking.marker.marker import Marker
from problems.variants import make_variant


def marked(problem, policy=None, settings=None, decimal="point", **answers):
    """Each step's result, by its id."""
    marker = Marker(make_variant(problem, None, settings).solution, policy)
    return {step.id: step for step in marker.mark(answers, decimal).steps}


def outcomes(problem, **answers):
    """The outcomes of the answered steps, by their first letters, in the order given."""
    steps = marked(problem, **answers)
    return "".join(steps[name].outcome[0] for name in answers)
