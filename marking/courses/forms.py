from django import forms

from marking.courses.models import Course


class CourseForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Course
        fields = ["title", "code"]
