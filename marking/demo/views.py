from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from marking.courses.models import User
from marking.demo.course import ONE_CLICK


@login_not_required
@require_POST
def sign_in(request: HttpRequest, role: str) -> HttpResponse:
    """Signs in as the demo's lecturer or student. Only the demo has a route to this."""
    if role not in ONE_CLICK:
        raise Http404
    login(request, get_object_or_404(User, username=ONE_CLICK[role]))
    return redirect("home")
