"""For `stepmark collectstatic`, which compresses production's static files. It needs no secrets."""

from marking.site.settings import *  # noqa: F403
from marking.site.web import static_files

STATIC_ROOT = static_files.compressed_folder()
STORAGES = {"staticfiles": {"BACKEND": "whitenoise.storage.CompressedStaticFilesStorage"}}
