"""Keeps every released import path working after its module or name has moved.

`MOVED` is the one table of aliases, and the rest of this file is the import hook that serves it.
It is in `checks` because every other package imports that. Our own code uses only the new paths.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import CodeType, ModuleType

#: From a path as it was released to where it is now: `module`, `module:name` or
#: `module:Class.method`.
MOVED: dict[str, str] = {
    "marking.assignments.assignment_form": "marking.assignments.setup.assignment_form",
    "marking.assignments.attempts": "marking.assignments.work.attempts",
    "marking.assignments.cautions": "marking.assignments.setup.cautions",
    "marking.assignments.choosing": "marking.assignments.setup.problem_choices",
    "marking.assignments.choosing:Line": "marking.assignments.setup.problem_choices:StepChoice",
    "marking.assignments.choosing:Offer": "marking.assignments.setup.problem_choices:ProblemChoice",
    "marking.assignments.course_lists": "marking.assignments.pages.course_lists",
    "marking.assignments.course_lists:Listed": "marking.assignments.pages.course_lists:ListedAssignment",
    "marking.assignments.drafts": "marking.assignments.work.drafts",
    "marking.assignments.expiry": "marking.assignments.work.expiry",
    "marking.assignments.extension_forms": "marking.assignments.setup.extension_forms",
    "marking.assignments.extensions": "marking.assignments.setup.extensions",
    "marking.assignments.fields": "marking.assignments.setup.fields",
    "marking.assignments.hints": "marking.assignments.work.hints",
    "marking.assignments.invigilation": "marking.assignments.pages.invigilation",
    "marking.assignments.invigilation:State": "marking.assignments.pages.invigilation:SeatState",
    "marking.assignments.marking_rules": "marking.assignments.setup.marking_rules",
    "marking.assignments.outlines": "marking.assignments.pages.outlines",
    "marking.assignments.outlines:Line": "marking.assignments.pages.outlines:OutlineStep",
    "marking.assignments.own_working": "marking.assignments.pages.own_working",
    "marking.assignments.posted": "marking.assignments.work.answer_form",
    "marking.assignments.practice": "marking.assignments.work.practice",
    "marking.assignments.progress": "marking.assignments.pages.progress",
    "marking.assignments.receipts": "marking.assignments.work.receipts",
    "marking.assignments.rehearsal": "marking.assignments.warm_up",
    "marking.assignments.rehearsal:rehearsals": "marking.assignments.warm_up:warm_up_jobs",
    "marking.assignments.releasing": "marking.assignments.setup.releasing",
    "marking.assignments.releasing:Outlook": "marking.assignments.setup.releasing:ReleasePreview",
    "marking.assignments.rows": "marking.assignments.pages.rows",
    "marking.assignments.rows:Row": "marking.assignments.pages.rows:StepRow",
    "marking.assignments.rows:readings": "marking.assignments.work.readings:readings",
    "marking.assignments.rows:with_quotes": "marking.common.quotes:with_quotes",
    "marking.assignments.scoring": "marking.assignments.scores.scoring",
    "marking.assignments.scripts": "marking.assignments.pages.scripts",
    "marking.assignments.scripts:Row": "marking.assignments.pages.rows:StepRow",
    "marking.assignments.scripts:readings": "marking.assignments.work.readings:readings",
    "marking.assignments.scripts:shown_feedback": "marking.assignments.pages.rows:shown_feedback",
    "marking.assignments.scripts:with_quotes": "marking.common.quotes:with_quotes",
    "marking.assignments.setting": "marking.assignments.setup.questions",
    "marking.assignments.sittings": "marking.assignments.work.sittings",
    "marking.assignments.sketch_files": "marking.assignments.work.sketch_files",
    "marking.assignments.sketches": "marking.assignments.work.sketches",
    "marking.assignments.submissions": "marking.assignments.work.submissions",
    "marking.assignments.tasks:sweep": "marking.assignments.sweep:sweep",
    "marking.assignments.totals": "marking.assignments.scores.totals",
    "marking.assignments.views.overview": "marking.site.web.course_pages",
    "marking.assignments.withholding": "marking.assignments.work.withholding",
    "marking.courses.paging": "marking.common.paging",
    "marking.prepared": "marking.common.prepared",
    "marking.prepared.reading": "marking.common.prepared.reading",
    "marking.prepared.running": "marking.common.prepared.running",
    "marking.prepared.writing": "marking.common.prepared.writing",
    "marking.records.models:AppendOnly": "marking.audit.models:AppendOnly",
    "marking.records.models:Change": "marking.audit.models:Change",
    "marking.records.trail.recording": "marking.audit.recording",
    "marking.records.trail.recording:extra_time_changed": "marking.courses.audit_entries:extra_time_changed",
    "marking.records.trail.recording:marked_again": "marking.assignments.audit_entries:marked_again",
    "marking.records.trail.recording:paper_stored": "marking.assignments.audit_entries:paper_stored",
    "marking.records.trail.recording:release_changed": "marking.assignments.audit_entries:release_changed",
    "marking.records.trail.recording:settings_changed": "marking.assignments.audit_entries:settings_changed",
    "marking.records.trail.recording:student_erased": "marking.courses.audit_entries:student_erased",
    "marking.records.trail.recording:worded": "marking.courses.audit_entries:worded",
    "marking.records.trail.recording:zone_changed": "marking.courses.audit_entries:zone_changed",
    "marking.script_files": "marking.tabular.script_files",
    "marking.site.cli": "marking.cli",
    "marking.site.cli.admin_link": "marking.cli.commands.admin_link",
    "marking.site.cli.arguments": "marking.cli.arguments",
    "marking.site.cli.backup": "marking.cli.commands.backup",
    "marking.site.cli.database": "marking.cli.database",
    "marking.site.cli.display": "marking.cli.display",
    "marking.site.cli.erase_student": "marking.cli.commands.erase_student",
    "marking.site.cli.export_student": "marking.cli.commands.export_student",
    "marking.site.cli.first_run": "marking.cli.commands.first_run",
    "marking.site.cli.json_lines": "marking.cli.json_lines",
    "marking.site.cli.manage": "marking.cli.manage",
    "marking.site.cli.mark": "marking.cli.commands.mark",
    "marking.site.cli.messages": "marking.cli.messages",
    "marking.site.cli.papers": "marking.cli.commands.papers",
    "marking.site.cli.problems": "marking.cli.commands.problems",
    "marking.site.cli.restore": "marking.cli.commands.restore",
    "marking.site.cli.roster": "marking.cli.commands.roster",
    "marking.site.cli.serve": "marking.cli.commands.serve",
    "marking.site.cli.solve": "marking.cli.commands.solve",
    "marking.site.cli.validate": "marking.cli.commands.validate",
    "marking.site.cli.variants": "marking.cli.commands.variants",
    "marking.site.connections": "marking.common.connections",
    "marking.site.doorbell": "marking.common.enqueue",
    "marking.site.doorbell:Doorbell": "marking.common.enqueue:TaskSender",
    "marking.site.doorbell:Doorbell.ring": "marking.common.enqueue:TaskSender.send",
    "marking.site.doorbell:ring": "marking.common.enqueue:enqueue",
    "marking.site.embedded_queue": "marking.common.embedded_queue",
    "marking.site.environment": "marking.common.environment",
    "marking.site.guards": "marking.site.web.middleware",
    "marking.site.health": "marking.site.monitoring.health",
    "marking.site.logs": "marking.site.monitoring.logs",
    "marking.site.metrics": "marking.site.monitoring.metrics",
    "marking.site.models:Allowance": "marking.common.models:Allowance",
    "marking.site.models:HEARTBEAT_INTERVAL": "marking.common.models:HEARTBEAT_INTERVAL",
    "marking.site.models:Heartbeat": "marking.common.models:Heartbeat",
    "marking.site.models:HeartbeatQuerySet": "marking.common.models:HeartbeatQuerySet",
    "marking.site.outages": "marking.common.outages",
    "marking.site.queues": "marking.common.queues",
    "marking.site.readings": "marking.site.monitoring.measurements",
    "marking.site.request_log": "marking.site.monitoring.request_log",
    "marking.site.server": "marking.site.embedded.server",
    "marking.site.sessions": "marking.site.web.sessions",
    "marking.site.sign_on": "marking.common.sso_settings",
    "marking.site.static_files": "marking.site.web.static_files",
    "marking.site.status": "marking.site.monitoring.status",
    "marking.site.throttles": "marking.common.throttles",
    "marking.site.worker": "marking.site.embedded.worker",
    "marking.site.worker_pool": "marking.site.embedded.worker_pool",
    "marking.spreadsheet_writing": "marking.tabular.writing",
    "marking.spreadsheets": "marking.tabular.reading",
}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder(MetaPathFinder):
    def __init__(self) -> None:
        #: For each module as it is called now, the names that it has lost and where they went.
        self._lost_names: dict[str, dict[str, str]] = {}
        for old, new in MOVED.items():
            module, _, name = old.partition(":")
            if name:
                self._lost_names.setdefault(MOVED.get(module, module), {})[name] = new

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in MOVED:
            return ModuleSpec(fullname, _MovedModule())
        if fullname in self._lost_names and (spec := PathFinder.find_spec(fullname, path)):
            assert spec.origin
            spec.loader = _WithLostNames(fullname, spec.origin, self._lost_names[fullname])
            return spec
        return None


class _MovedModule(Loader):
    """Gives the very module at the new path, so that no class or state exists twice."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])

    def get_code(self, fullname: str) -> CodeType:
        """For `python -m`."""
        program = f"import runpy; runpy.run_module({MOVED[fullname]!r}, run_name='__main__')"
        return compile(program, __file__, "exec")


class _WithLostNames(SourceFileLoader):
    """Loads a module as usual, and has it look up the names that were renamed or moved out."""

    def __init__(self, fullname: str, path: str, lost_names: dict[str, str]) -> None:
        super().__init__(fullname, path)
        self._lost_names = lost_names

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = self._look_up
        for old, new in self._lost_names.items():
            owner, _, method = old.rpartition(".")
            if owner:
                setattr(getattr(module, owner), method, resolve_name(new))

    def _look_up(self, name: str) -> object:
        if name not in self._lost_names:
            raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
        return resolve_name(self._lost_names[name])
