from django.apps.registry import Apps
from django.db import migrations, models


def fill_in(apps: Apps, _: object) -> None:
    """Earlier results say so only in their feedback."""
    results = apps.get_model("assignments", "StepResult").objects
    said = results.filter(
        outcome="correct", feedback__endswith=": correct, by an accepted alternative."
    )
    said.update(by_alternative=True)


class Migration(migrations.Migration):
    dependencies = [("assignments", "0011_try_of_a_hand_mark")]

    operations = [
        migrations.AddField(
            model_name="stepresult",
            name="by_alternative",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
