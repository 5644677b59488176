"""Registering an LMS, and Stepmark's keys."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_safe

from marking.courses.access import posted, signed_in, site_address
from marking.lti import addresses, dynamic_registration, keys
from marking.lti.forms import DisconnectForm, PlatformForm
from marking.lti.launch.framing import sessionless_page
from marking.lti.models.links import Platform
from marking.lti.views.pages import from_the_lms


@login_not_required
@never_cache
@require_safe
def jwks(request: HttpRequest) -> HttpResponse:
    return JsonResponse(keys.key_set())


@from_the_lms
@require_GET
def register(request: HttpRequest) -> HttpResponse:
    platform = dynamic_registration.register(
        request.GET.get("invitation", ""),
        request.GET.get("openid_configuration", ""),
        request.GET.get("registration_token", ""),
        site_address(request),
    )
    response = sessionless_page("lti/registered.html", {"platform": platform})
    # An LMS that opened a window waits to hear from it.
    response["Cross-Origin-Opener-Policy"] = "unsafe-none"
    return response


@never_cache
def platforms(request: HttpRequest) -> HttpResponse:
    _only_administrators(request)
    action, site, invitation = request.POST.get("action"), site_address(request), ""
    if action == "rotate":
        keys.rotate(withdraw_old="withdraw" in request.POST)
        messages.success(request, "Stepmark now signs with a new key.")
        return redirect("lti-platforms")
    if action == "invite":
        invitation = f"{reverse('lti-register')}?invitation={dynamic_registration.invite()}"
    context = {
        "platforms": Platform.objects.annotate(courses=Count("contexts")).order_by("name", "pk"),
        "invitation": invitation,
        "invitation_days": dynamic_registration.LINK_LIFETIME.days,
        "site": site,
        "ours": addresses.ours(""),
        "keys": keys.published(),
        "overlap_days": keys.OVERLAP.days,
    }
    return render(request, "lti/platforms.html", context)


def platform(request: HttpRequest, platform_id: int | None = None) -> HttpResponse:
    _only_administrators(request)
    stored = None if platform_id is None else get_object_or_404(Platform, pk=platform_id)
    name = stored.name if stored else ""
    action = request.POST.get("action")
    if stored and action == "delete" and not stored.contexts.exists():
        stored.delete()
        messages.success(request, f"{name} is deleted.")
        return redirect("lti-platforms")
    leaving = stored and DisconnectForm(request.POST if action == "disconnect" else None, stored)
    if leaving and leaving.is_valid():
        leaving.cleaned_data["context"].delete()
        messages.success(request, f"{leaving.cleaned_data['context']} is disconnected.")
        return redirect(request.path)
    form = PlatformForm(None if action else posted(request), stored)
    if form.is_valid():
        messages.success(request, f"{form.save()} is saved.")
        return redirect("lti-platforms")
    return render(request, "lti/platform.html", {"form": form, "name": name, "leaving": leaving})


def _only_administrators(request: HttpRequest) -> None:
    if not signed_in(request).is_superuser:
        raise Http404
