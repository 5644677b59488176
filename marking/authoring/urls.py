from django.urls import path

from marking.authoring.views import editor, publishing

urlpatterns = [
    path("new/", publishing.start, name="new-problem"),
    path("<int:problem_id>/", editor.editor, name="editor"),
    path("<int:problem_id>/save/", editor.save, name="save-draft"),
    path("<int:problem_id>/preview/", editor.preview, name="preview-draft"),
    path("<int:problem_id>/boxes/", editor.boxes, name="draft-boxes"),
    path("<int:problem_id>/adjust/", editor.adjust, name="adjust-draft"),
    path("<int:problem_id>/attach/", editor.attach, name="attach-image"),
    path("<int:problem_id>/read-file/", editor.read_file, name="read-file"),
    path("<int:problem_id>/download/", publishing.download_draft, name="download-draft"),
    path("<int:problem_id>/publish/", publishing.publish, name="publish"),
    path("<int:problem_id>/versions/", publishing.versions, name="versions"),
    path("<int:problem_id>/unshare/<int:user_id>/", publishing.unshare, name="unshare"),
    path("<int:problem_id>/delete/", publishing.delete, name="delete-problem"),
]
