"""A small course, and a student's view of it through the HTTP client."""

import re

from django.test import Client

from marking.assignments.models import Assignment, Attempt
from marking.assignments.setup.questions import set_questions
from marking.courses.models import Course, User
from problems.models import ProblemVersion

TIE = """
format: 1
title: Tie bar
statement: A flat bar, {b} wide and {t} thick, carries {G_k} and {Q_k}.
givens:
  b: {from: 80 mm, to: 200 mm, by: 10 mm, default: 130 mm}
  t: 10 mm
  G_k: {from: 41 kN, to: 201 kN, by: 5 kN, default: 101 kN}
  Q_k: 90 kN
  f_y: 275 N/mm^2
steps:
  - id: N_Ed
    ask: Design tension
    formula: 1.35*G_k + 1.5*Q_k
    unit: kN
    marks: 2
    hint: The two loads take different factors.
  - {id: N_Rd, ask: Plastic resistance, formula: b*t*f_y, unit: kN}
  - {id: utilisation, ask: Utilisation, formula: N_Ed/N_Rd}
  - {id: adequate, ask: "Is the bar adequate?", verdict: utilisation <= 1}
  - id: holes
    ask: What would a bolt hole change?
    rubric: [{text: The net section may rupture., marks: 3}]
"""
THREE_VARIANTS = TIE.replace("{from: 41 kN, to: 201 kN, by: 5 kN, default: 101 kN}", "101 kN")
THREE_VARIANTS = THREE_VARIANTS.replace("from: 80 mm, to: 200 mm", "from: 120 mm, to: 140 mm")

# By hand, on the defaults: 1.35 × 101 + 1.5 × 90 = 271.35, and 130 × 10 × 275 = 357 500.
RIGHT = {"N_Ed": "271.35", "N_Rd": "357.5", "utilisation": "0.759", "adequate": "yes", "holes": "x"}
# Unfactored loads, carried correctly: 191 / 357.5 = 0.534. It earns 3 of the 5 marks.
ONE_SLIP = RIGHT | {"N_Ed": "191", "utilisation": "0.534"}

FETCH = {"X-Requested-With": "fetch"}


def enrol(course, username, role="student"):
    user = User.objects.get_or_create(username=username)[0]
    course.memberships.create(user=user, role=role)
    return user


def set_tie(course=None, text=TIE, same_givens=True, **rules):
    course = course or Course.objects.create(title="Steel")
    assignment = Assignment.objects.create(course=course, title="Sheet 1", **rules)
    set_questions(assignment, [ProblemVersion.store("tie", text)], same_givens=same_givens)
    return assignment.questions.get()


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


class Tab:
    """One opening of the question page."""

    def __init__(self, student, question):
        self.client = signed_in(student)
        self.url = question.get_absolute_url()
        hidden = re.findall(r'type="hidden" name="(writer|base)" value="(.*?)"', self.page())
        self.fields = dict(hidden) | {"decimal_mark": "point"}
        self.sequence = 0
        self.attempt = Attempt.objects.get(student=student, question=question)

    def page(self):
        return self.client.get(self.url).text

    def post(self, action, answers, headers=FETCH, **fields):
        self.sequence += 1
        data = self.fields | {"sequence": self.sequence} | fields
        data |= {f"answer-{step}": text for step, text in answers.items()}
        return self.client.post(f"/attempts/{self.attempt.pk}/{action}/", data, headers=headers)

    def save(self, answers, **fields):
        return self.post("save", answers, **fields)

    def submit(self, answers, **fields):
        return self.post("submit", answers, **fields)

    def poll(self):
        return self.client.get(f"/attempts/{self.attempt.pk}/outcome/", headers=FETCH)

    def draft(self):
        return Attempt.objects.get(pk=self.attempt.pk).draft.answers


def text_of(html):
    return " ".join(re.sub(r"<[^>]*>", " ", html).split())
