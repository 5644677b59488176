"""A class at work on a real site, and the audit of what became of its work."""

import json
import re
import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from tests.support.classroom import ONE_SLIP, RIGHT
from tests.support.servers.processes import wait_for
from tests.system.people import Person, Student

ROOT = Path(__file__).resolve().parents[2]
SABOTAGE = {"PYTHONPATH": str(Path(__file__).with_name("sabotage"))}
#: With their marks, worked by hand. The resistance alone is a step of one mark.
SCRIPTS = [(RIGHT, 5), (ONE_SLIP, 3), ({"N_Rd": "357.5"}, 1), ({"N_Ed": "271.35"}, 2)]

_STORED = """
    SELECT a.student_id, a.question_id, CAST(s.answers AS text), m.status, m.score,
        (SELECT count(*) FROM assignments_stepresult r WHERE r.marking_id = m.id), a.id, s.number
    FROM assignments_submission s
    JOIN assignments_attempt a ON a.id = s.attempt_id
    JOIN assignments_question q ON q.id = a.question_id
    LEFT JOIN assignments_marking m ON m.submission_id = s.id AND m.edition = q.edition
"""


class Hall:
    """`query` runs SQL on the site's database, and returns its rows."""

    def __init__(self, url, env, query, students):
        self.url, self.query = url, query
        command = [sys.executable, "-m", "tests.system.seed", str(students)]
        made = json.loads(subprocess.check_output(command, env=env, cwd=ROOT))
        self.course, self.homework = made["course"], made["homework"]
        self.spare, self.exam = made["spare"], made["exam"]
        self.lecturers = [Person(self, *each) for each in made["lecturers"]]
        self._fresh = made["students"]
        #: The student, question, answers and due score of each submission that must exist.
        self.acknowledged = []
        #: The status of each request that had to be sent again.
        self.failures = []
        self.hand_ins = 0
        self._sittings = []

    def student(self):
        """One who has done nothing yet."""
        return Student(self, *self._fresh.pop())

    @contextmanager
    def at_work(self, at_once=3):
        """Students come, one after another at each desk, until the block ends or none is left."""
        ended, began = threading.Event(), len(self.acknowledged)

        def desk():
            while not ended.is_set():
                self.work(self.student(), pause=lambda: ended.wait(0.1))

        with ThreadPoolExecutor(at_once) as desks:
            self._sittings = [desks.submit(desk) for _ in range(at_once)]
            try:
                self.until(lambda: len(self.acknowledged) > began)
                yield
            finally:
                ended.set()
        for sitting in self._sittings:
            sitting.result()

    def work(self, student, pause=lambda: None):
        """Two tries at the homework, in between the four questions of the exam."""
        student.start_exam()
        homework = student.open(self.homework["question"])
        for n, question in enumerate(self.exam["questions"]):
            answers, score = SCRIPTS[(student.id + n) % len(SCRIPTS)]
            answers = answers | {"holes": f"{student.id}-{n}"}
            student.open(question).save(answers, score)
            pause()
            if n % 2 == 0:
                homework.submit(answers, score, times=1 + n // 2)
                pause()
        student.hand_in(times=2)
        self.hand_ins += 1

    def until(self, condition, what="the students to get on"):
        def holds():
            for sitting in self._sittings:
                if sitting.done():
                    sitting.result()
            return condition()

        return wait_for(holds, what)

    def carries_on(self):
        """Waits until submissions, saves and hand-ins have all been acknowledged from now."""
        count, hand_ins = len(self.acknowledged), self.hand_ins
        self.until(lambda: self.hand_ins > hand_ins and len(self.acknowledged) >= count + 12)

    def waiting(self):
        return self.query("SELECT count(*) FROM assignments_marking WHERE status = 'waiting'")[0][0]

    def let_time_pass(self):
        """In place of waiting for the sweep's patience to run out."""
        long_ago = "SET queued_at = '2020-01-01 00:00:00'"
        self.query(f"UPDATE assignments_marking {long_ago} WHERE status = 'waiting'")

    def audit(self, rescore=lambda question, score: score):
        """What is stored is what was acknowledged: marked once and rightly, or up for review."""
        wait_for(lambda: not self.waiting(), "everything to be marked")
        rows = self.query(_STORED)
        stored = Counter((*row[:2], _sorted(json.loads(row[2])), *row[3:6]) for row in rows)
        due = Counter(
            (student, question, _sorted(answers))
            + (("fault", None, 0) if score is None else ("marked", rescore(question, score), 4))
            for student, question, answers, score in self.acknowledged
        )
        assert due
        assert (due - stored, stored - due) == (Counter(), Counter())
        review = self.lecturers[0].insist(200, f"/courses/{self.course}/review/").text
        listed = re.findall(r'href="/scripts/(\d+)/try/(\d+)/"', review)
        faults = {row[6:] for row in rows if row[3] == "fault"}
        assert {(int(attempt), int(number)) for attempt, number in listed} == faults


def _sorted(answers):
    return tuple(sorted(answers.items()))
