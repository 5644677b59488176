from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from marking.courses import views

urlpatterns = [
    path("sign-in/", LoginView.as_view(template_name="courses/sign_in.html"), name="sign-in"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("password/", views.ChangePassword.as_view(), name="password"),
    path("courses/new/", views.new_course, name="new-course"),
]
