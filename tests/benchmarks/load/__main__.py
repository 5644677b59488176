"""Starts the servers, seats the hall, checks what was stored, and reports."""

import argparse
import io
import math
import os
import pickle
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path

import django
import psutil
import requests

from tests.benchmarks.load import plan as times
from tests.benchmarks.reporting import missed, report
from tests.support.servers.site import running_site
from tests.support.servers.stack import running_stack

MOST_STUDENTS = 3000
SIGN_INS = 10
MARKING_PATIENCE = 120
SETTINGS = {
    "DJANGO_SETTINGS_MODULE": "tests.benchmarks.load.settings",
    "PYTHONPATH": str(Path(__file__).resolve().parents[3]),
}


@contextmanager
def servers(folder, embedded):
    """The site's address and environment, and a function for the processes of each service."""
    with ExitStack() as running:
        if embedded:
            site = running.enter_context(running_site(folder, demo=False))
            web = psutil.Process(site.process.pid)
            services = {"web": lambda: [web], "worker": lambda: web.children(recursive=True)}
        else:
            site = running.enter_context(running_stack(folder, env=SETTINGS, with_shares=True))
            services = {s.name.split("-")[0]: lambda s=s: s.processes for s in site.services}
        try:
            yield site.url, site.env, services
        finally:
            # They print their logs as they stop.
            with redirect_stdout(io.StringIO()):
                running.close()


def measured(processes, measure):
    values = []
    for process in processes():
        with suppress(psutil.NoSuchProcess):
            values.append(measure(process))
    return values


def cpu_seconds(services):
    def spent(process):
        return sum(process.cpu_times()[:4])

    return Counter({name: sum(measured(each, spent)) for name, each in services.items()})


def seat_the_hall(folder, plan, services, records):
    """What the students saw, the CPU time from the first hand-in on, and the memory in use."""
    (folder / "plan").write_bytes(pickle.dumps(plan))
    command = [sys.executable, "-m", "tests.benchmarks.load.hall", folder]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as hall:
        try:
            services = services | {"locust": lambda: [psutil.Process(hall.pid)]}
            begins = float(hall.stdout.readline())
            time.sleep(begins + times.OPENING + times.WORKING - time.time())
            before = cpu_seconds(services)
            hall.stdout.readline()
            gives_up = time.monotonic() + MARKING_PATIENCE
            while not records.is_all_marked() and time.monotonic() < gives_up:
                time.sleep(0.5)
            cpu = cpu_seconds(services) - before
            memory = {
                name: measured(each, lambda process: process.memory_full_info().pss / 1e6)
                for name, each in services.items()
            }
            hall.communicate("\n")
            while not records.is_all_marked() and time.monotonic() < gives_up:
                time.sleep(0.5)
        finally:
            hall.kill()
    record = pickle.loads((folder / "record").read_bytes())
    last = max((pressed for pressed, _ in record.handed_in), default=math.inf)
    return record, last - (begins + times.READING + times.OPENING + times.WORKING), cpu, memory


def sign_in_cost(url, plan, services):
    """Milliseconds of the web server's CPU, for the form and its post."""
    from django.contrib.auth import get_user_model
    from django.urls import reverse

    account = {"username": "placeholder", "password": "a placeholder password"}
    get_user_model().objects.create_user(**account)
    before, address = cpu_seconds(services), url + reverse("sign-in")
    for _ in range(SIGN_INS):
        with requests.Session() as browser:
            browser.trust_env = False
            token = browser.get(address, timeout=times.TIME_LIMIT).cookies[plan.csrf_cookie]
            form = account | {"csrfmiddlewaretoken": token}
            reply = browser.post(address, form, allow_redirects=False, timeout=times.TIME_LIMIT)
            assert reply.status_code == 302, "the sign-in was refused"
    return 1000 * (cpu_seconds(services) - before)["web"] / SIGN_INS


def percentile(values, share):
    return sorted(values)[math.ceil(share * len(values)) - 1] if values else math.inf


def report_waits(kind, waits, limit=math.inf):
    median, high = percentile(waits, 0.5), percentile(waits, 0.95)
    figure = f"{high:,.0f} ms (median {median:,.0f}, of {len(waits):,})"
    report(f"{kind}, 95th percentile", figure, high < limit)


def report_count(measure, found):
    kinds = "".join(f"; {kind} × {n}" for kind, n in Counter(found).most_common(5))
    report(measure, f"{len(found)}{kinds}", not found)


def run(folder, size, questions, embedded):
    with servers(folder, embedded) as (url, env, services):
        os.environ.clear()
        os.environ.update({"DJANGO_SETTINGS_MODULE": "marking.site.settings"} | env)
        django.setup()
        from tests.benchmarks.load import records

        database = env.get("DATABASE_URL") or str(folder / "db.sqlite3")
        plan = records.prepare(url, database, size, questions)
        record, took, cpu, memory = seat_the_hall(folder, plan, services, records)
        faults, delays = records.audit(plan.exam, record)
        sign_in = sign_in_cost(url, plan, services)
        django.db.connections.close_all()

    receipts = len(record.handed_in)
    report("Students with a receipt", f"{receipts:,} of {size:,}", receipts == size)
    report("From the first hand-in to the last", f"{took:.0f} s", took < times.HANDING_IN + 1)
    report_count("Errors", record.errors)
    report_count("Submissions lost, doubled, changed or not marked", faults)
    pages = {kind: waits for kind, waits in record.waits.items() if kind.startswith("page")}
    report_waits("Page", [wait for waits in pages.values() for wait in waits], 500)
    for kind, waits in pages.items():
        report_waits(f"  {kind}", waits)
    report_waits("Save", record.waits.get("save", []), 500)
    report_waits("Submit, with its receipt", record.waits.get("submit", []), 500)
    report_waits("Submit to marks stored", [1000 * delay for delay in delays], 2000)
    for kind, rate in record.rates.items():
        share = rate / record.rates["bare"]
        figure = f"{rate:.0f} a second, {share:.2f} of the bare view"
        report(f"Throughput: {kind}", figure, share >= 1 / 3)
    each = ", ".join(f"{name} {1000 * spent / size:.1f}" for name, spent in cpu.most_common())
    report("CPU ms a student while the hall hands in", each)
    report("CPU for a sign-in", f"{sign_in:.0f} ms")
    for name, sizes in memory.items():
        listed = ", ".join(f"{mb:.0f}" for mb in sorted(sizes, reverse=True)[:6])
        report(f"Memory (PSS) of {name}", f"{sum(sizes):.0f} MB in {len(sizes)}: {listed}")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.load")
    parser.add_argument("students", type=int, nargs="?", default=1000)
    parser.add_argument("--questions", type=int, choices=range(1, 5), default=4)
    parser.add_argument("--serve", action="store_true", help="on `stepmark serve` and SQLite")
    given = parser.parse_args()
    if not 1 <= given.students <= MOST_STUDENTS:
        parser.error(f"the hall seats 1 to {MOST_STUDENTS} students")
    # Every student keeps a connection open.
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 16384), most))
    with tempfile.TemporaryDirectory(prefix="stepmark-load-") as folder:
        run(Path(folder), given.students, given.questions, given.serve)
    sys.exit(f"Missed: {'; '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
