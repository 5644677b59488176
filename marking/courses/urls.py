from django.urls import include, path

from marking.courses.views import accounts, class_lists, courses, invitations, joining, people, sso

_people = [
    path("", people.people, name="people"),
    path("<int:user_id>/", people.person, name="person"),
    path("<int:user_id>/remove/", people.remove_person, name="remove-person"),
    path("add/", class_lists.add_student, name="add-student"),
    path("upload/", class_lists.upload, name="upload-class-list"),
    path("confirm/", class_lists.confirm, name="confirm-class-list"),
    path("code/", invitations.join_code, name="join-code"),
    path("links/", invitations.download_links, name="download-links"),
    path("links/mail/", invitations.mail_links, name="mail-links"),
    path("invite/", invitations.invite_staff, name="invite-staff"),
    path(
        "invite/<int:invitation_id>/", invitations.withdraw_invitation, name="withdraw-invitation"
    ),
]

urlpatterns = [
    path("first-run/<slug:token>/", accounts.first_run, name="first-run"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", sso.SignOut.as_view(), name="sign-out"),
    path("sso/", sso.begin, name="sso"),
    path("sso/finish/", sso.finish, name="sso-finish"),
    path("sso/account/", sso.choose_account, name="sso-account"),
    path("account/", accounts.account, name="account"),
    path("password/", accounts.ChangePassword.as_view(), name="password"),
    path("password/forgotten/", accounts.forgotten_password, name="forgotten-password"),
    path(
        "password/reset/<slug:uidb64>/<slug:token>/",
        accounts.ResetPassword.as_view(),
        name="reset-password",
    ),
    path("password/links/", accounts.password_links, name="password-links"),
    path("welcome/<str:token>/", accounts.personal_link, name="personal-link"),
    path("join/", joining.enter_code, name="join"),
    path("join/<str:code>/", joining.join, name="join-course"),
    path("invitations/<slug:token>/", joining.invitation, name="invitation"),
    path("courses/new/", courses.new_course, name="new-course"),
    path("courses/<int:course_id>/settings/", courses.course_settings, name="course-settings"),
    path("courses/<int:course_id>/people/", include(_people)),
]
