"""The pages for ordering and downloading papers. These hold keys, so only the owner sees a job."""

from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from checks.errors import InputError
from marking.common.models import Heartbeat
from marking.common.queues import BACKGROUND, PATIENCE
from marking.courses.access import posted, signed_in
from marking.printing import jobs, tasks
from marking.printing.archive import zipped
from marking.printing.models import PrintJob
from problems.files import load_problem
from problems.web.access import visible_text
from problems.web.paper_forms import PapersForm
from problems.web.views import may_see_library


@may_see_library
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def papers(request: HttpRequest, name: str) -> HttpResponse:
    text, owner = visible_text(request, name), signed_in(request)
    form = PapersForm(posted(request), initial={"seed": 1})
    if form.is_valid():
        try:
            job = jobs.start(
                owner, name, text, form.cleaned_data["count"], form.cleaned_data["seed"]
            )
        except InputError as error:
            form.add_error(None, str(error))
        else:
            tasks.queue(job.pk, job.turn)
            return redirect(job)
    earlier = PrintJob.objects.filter(owner=owner).defer("text", "printed")
    context = {"problem": load_problem(text, name), "form": form, "earlier": earlier}
    return render(request, "printing/papers.html", context, status=400 if form.errors else 200)


@may_see_library
@require_safe
@never_cache
def print_job(request: HttpRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(PrintJob, owner=signed_in(request), pk=job_id)
    context = {
        "job": job,
        "volumes": job.bundles.count(),
        "form": PapersForm(initial={"count": job.count, "seed": job.first_seed}),
        "has_no_worker": timezone.now() - job.created_at > PATIENCE
        and BACKGROUND not in Heartbeat.objects.queues_taken(),
    }
    return render(request, "printing/job.html", context)


@may_see_library
@require_safe
@never_cache
def download(request: HttpRequest, job_id: int) -> StreamingHttpResponse:
    ready = PrintJob.objects.filter(status=PrintJob.Status.READY)
    job = get_object_or_404(ready, owner=signed_in(request), pk=job_id)
    title = slugify(job.title)[:60] or job.name
    filename = f"{title}-seeds-{job.first_seed}-to-{job.last_seed}.zip"
    headers = {"Content-Disposition": f'attachment; filename="{filename}"'}
    return StreamingHttpResponse(zipped(job), "application/zip", headers=headers)


@may_see_library
@require_POST
def cancel(request: HttpRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(PrintJob, owner=signed_in(request), pk=job_id)
    jobs.cancel(job)
    return redirect(job)
