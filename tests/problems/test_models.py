import pytest

from checks.errors import InputError
from problems.library import library_names, library_text
from problems.models import ProblemVersion, StoredVariant
from problems.variants import make_variant


def test_an_edited_file_is_a_new_version_and_the_old_one_stands(db):
    text = library_text("truss-angles")
    first = ProblemVersion.store("truss-angles", text)
    assert ProblemVersion.store("truss-angles", text) == first
    assert ProblemVersion.store("truss-angles", f"{text}# edited\n") != first
    with pytest.raises(TypeError, match="cannot be changed"):
        first.save()


def test_a_file_that_does_not_load_is_not_stored(db):
    with pytest.raises(InputError):
        ProblemVersion.store("broken", "title: [")
    assert not ProblemVersion.objects.exists()


@pytest.mark.parametrize("name", library_names())
def test_a_variant_is_restored_from_its_givens_and_not_its_seed(db, name):
    version = ProblemVersion.store(name, library_text(name))
    drawn = make_variant(version.problem, 7)
    StoredVariant.store(version, drawn)
    StoredVariant.objects.update(seed=8)
    assert StoredVariant.objects.get().restore().solution.values == drawn.solution.values
