"""One round of a worker's upkeep, with no worker."""

from types import SimpleNamespace

from marking.site import upkeep


def tick(*queues, **conf):
    step = upkeep.Upkeep(SimpleNamespace(hostname="w", app=SimpleNamespace(conf=conf)))
    step.queues = queues
    step.ask_for_sweeps()
