from marking.assignments.demo import ensure_demo, holds_only_demo
from marking.assignments.models import Assignment, Attempt, Marking, StepResult
from marking.courses.models import User


def test_the_demo_is_made_once_with_simulated_scripts_and_a_fresh_student(db):
    ensure_demo()
    ensure_demo()
    assert [a.questions.count() for a in Assignment.objects.all()] == [1, 3]
    assert not Attempt.objects.exclude(student__first_name__startswith="Simulated").exists()
    assert set(Marking.objects.values_list("status", flat=True)) == {"marked"}
    outcomes = set(StepResult.objects.values_list("outcome", flat=True))
    assert outcomes == {"correct", "follow_through", "incorrect", "blank"}
    assert not any(user.has_usable_password() for user in User.objects.all())
    assert holds_only_demo()


def test_a_real_account_is_more_than_the_demo(db):
    assert holds_only_demo()
    User.objects.create_user("demo-lecturer", password="a real password")
    assert not holds_only_demo()


def test_without_the_demo_there_is_no_one_click_sign_in(db, client):
    User.objects.create_user("demo-lecturer")
    assert client.post("/demo/lecturer/").status_code == 404
    assert "Sign in as" not in client.get("/sign-in/").text
