import pytest

from marking.assignments.models import Question
from marking.authoring.drafts import TEMPLATE, load_draft, start_draft
from marking.courses.models import User
from marking.demo.course import ensure_demo, holds_only_demo
from problems.models import OwnProblem, ProblemVersion
from problems.validation import validate
from tests.support.classroom import Tab, enrol, signed_in, text_of
from tests.support.courses.authors import BEAM

HEAVIER = BEAM.replace("2 kN/m", "7 kN/m")


def test_the_template_has_nothing_to_mend():
    report = validate(load_draft(TEMPLATE.read_text()))
    assert report.faults == report.warnings == []


def test_each_change_that_is_published_is_a_new_version(author, own):
    assert "M 2.25 6.25 kNm" in text_of(author.publish(own).text)  # 2 × 3² / 8 and 2 × 5² / 8
    assert "Version 1 is already published" in author.publish(own).text
    for text in (HEAVIER, BEAM):
        author.save(own, text)
        author.publish(own)
    files = [author.client.get(f"/library/{own.name}-v{n}/download/") for n in (1, 2, 3)]
    assert [file.text for file in files] == [BEAM, HEAVIER, BEAM]
    assert files[1]["Content-Disposition"] == 'attachment; filename="exam-beam-v2.yaml"'


@pytest.mark.parametrize(
    ("ending", "line"), [("colour: red", 9), ("examples:\n  - expect: {M: 5 kNm}", 10)]
)
def test_a_fault_stops_publishing(author, own, ending, line):
    author.save(own, BEAM + ending)
    assert f'#line-{line}">Line {line}</a>' in author.publish(own).text
    assert not ProblemVersion.objects.exists()


def test_a_stale_tab_cannot_publish_what_it_has_not_seen(author, own):
    author.save(own, HEAVIER)
    assert author.post(own, "publish", revision=0).url == own.get_absolute_url()
    assert not ProblemVersion.objects.exists()


def test_an_assignment_keeps_the_version_that_it_set(author, own):
    assert author.set(own.name).context["form"].errors
    author.publish(own)
    author.set(own.name)
    question = Question.objects.get()
    tab = Tab(enrol(author.course, "student"), question)
    author.save(own, HEAVIER)
    author.publish(own)
    author.set(own.name, f"/assignments/{question.assignment_id}/edit/")
    author.set(own.name)

    assert [q.version.number for q in Question.objects.all()] == [1, 2]
    link = f"/questions/{question.pk}/preview/"
    assert link in author.client.get(question.assignment.get_absolute_url()).text
    for page in (tab.page(), author.client.get(link).text):
        assert "carries 2 kN/m" in text_of(page)


def test_an_assignment_that_nobody_has_started_can_move_to_a_newer_version(author, own):
    author.publish(own)
    edit = author.set(own.name).url + "edit/"
    author.save(own, HEAVIER)
    author.publish(own)
    author.set(f"{own.name}-v1", edit)
    assert Question.objects.get().version.number == 1
    author.set(own.name, edit)
    assert Question.objects.get().version.number == 2


def test_a_problem_is_private_until_it_is_shared_even_from_its_twin(author, colleague, own):
    author.publish(own)
    colleague.publish(colleague.upload())
    name = f"{own.name}-v1"

    def reached():
        client = colleague.client
        return [
            own.get_absolute_url() in client.get("/library/").text,
            client.get(f"/library/{name}/").status_code == 200,
            client.post("/problems/new/", {"copy": name}).status_code == 302,
            any(colleague.set(each).status_code == 302 for each in (own.name, name)),
        ]

    assert not any(reached())
    author.post(own, "versions", username="colleague")
    assert all(reached())
    author.post(own, f"unshare/{colleague.user.pk}")
    assert not any(reached())


def test_only_the_owner_shares_and_only_with_lecturers(author, colleague, own):
    enrol(author.course, "student")
    for username in ("student", "nobody"):
        assert "No lecturer has" in author.post(own, "versions", username=username).text
    own.shared_with.add(colleague.user)
    enrol(colleague.course, "third", "lecturer")
    assert colleague.post(own, "versions", username="third").status_code == 403
    assert list(own.shared_with.all()) == [colleague.user]


def test_a_courses_other_lecturer_sees_the_set_question_but_not_its_file(author, own):
    author.publish(own)
    author.set(own.name)
    tutor = signed_in(enrol(author.course, "tutor", "lecturer"))
    page = tutor.get(f"/questions/{Question.objects.get().pk}/preview/").text
    assert "Exam beam" in page
    assert own.name not in page


def test_a_problem_is_deleted_only_while_no_assignment_sets_it(author, own):
    author.publish(own)
    assignment = author.set(own.name).url
    author.post(own, "delete")
    assert Question.objects.get().version.own == own
    author.client.post(f"{assignment}delete/")
    author.post(own, "delete")
    assert not OwnProblem.objects.exists()
    assert not ProblemVersion.objects.exists()


def test_the_demo_is_still_the_demo_once_its_lecturer_has_published(db):
    ensure_demo()
    own = start_draft(User.objects.get(username="demo-lecturer"), BEAM)
    own.add_version(BEAM)
    assert holds_only_demo()
    ensure_demo()
    assert own.latest_version().text == BEAM


def test_the_reports_address_leads_back_to_the_editor_and_publishes_nothing(author, own):
    reply = author.client.get(f"/problems/{own.pk}/publish/", {"revision": own.revision})
    assert (reply.url, own.latest_version()) == (own.get_absolute_url(), None)
