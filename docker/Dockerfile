FROM python:3.11-slim AS build

ENV UV_PROJECT_ENVIRONMENT=/opt/stepmark UV_PYTHON_DOWNLOADS=never UV_NO_CACHE=1
RUN pip install --no-cache-dir uv==0.13.15
WORKDIR /source

# The dependencies first, so that a change to Stepmark alone does not install them again.
COPY pyproject.toml uv.lock README.md ./
RUN uv sync --locked --no-dev --no-install-project --compile-bytecode
COPY checks checks
COPY problems problems
COPY marking marking
COPY templates templates
RUN uv sync --locked --no-dev --no-editable --compile-bytecode
RUN DJANGO_SETTINGS_MODULE=marking.site.static_settings /opt/stepmark/bin/stepmark collectstatic --no-input


FROM python:3.11-slim

# This image leaves out the standard library's bytecode, and our user could not write it.
RUN python -m compileall -q -x '/(tests?|site-packages)/' /usr/local/lib/python3.11 \
    && useradd --uid 10001 --no-create-home --home-dir /nonexistent stepmark
COPY --from=build /opt/stepmark /opt/stepmark

ENV PATH=/opt/stepmark/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    DJANGO_SETTINGS_MODULE=marking.site.production_settings \
    STEPMARK_BIND=0.0.0.0:8000
USER 10001
EXPOSE 8000
CMD ["gunicorn", "-c", "python:marking.site.gunicorn_config"]
