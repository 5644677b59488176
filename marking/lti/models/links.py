"""The tables for a registered LMS, its courses and links, and what they lead to in Stepmark."""

from django.db import models

from marking.assignments.models import Assignment
from marking.courses.models import Course


class Platform(models.Model):
    """One registration of Stepmark with an LMS."""

    name = models.CharField(max_length=200)
    issuer = models.CharField(max_length=255)
    client_id = models.CharField(max_length=255)
    deployment_ids = models.JSONField(default=list)
    auth_url = models.URLField(max_length=1000)
    token_url = models.URLField(max_length=1000)
    #: The `aud` of a request for an access token, where that is not `token_url`.
    token_audience = models.CharField(max_length=1000, blank=True)
    jwks_url = models.URLField(max_length=1000)
    is_active = models.BooleanField(default=True)
    #: Its public keys as last fetched, so that a hall's launches do not each ask for them.
    public_keys = models.JSONField(default=list, editable=False)
    keys_fetched_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["name", "id"]
        constraints = [
            models.UniqueConstraint(fields=["issuer", "client_id"], name="one_row_a_registration")
        ]

    def __str__(self) -> str:
        return self.name


class SigningKey(models.Model):
    kid = models.CharField(max_length=64, unique=True)
    #: Encrypted under the site's secret key, which no backup holds.
    private_pem = models.TextField()
    public_pem = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    retired_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.kid


class Context(models.Model):
    """A course in the LMS. Several may lead to one course here."""

    platform = models.ForeignKey(Platform, models.PROTECT, related_name="contexts")
    deployment_id = models.CharField(max_length=255)
    context_id = models.CharField(max_length=255)
    title = models.TextField(blank=True)
    course = models.ForeignKey(Course, models.CASCADE, related_name="lti_contexts")
    #: These three come from launches. Only the launch of a link that has marks can clear them.
    memberships_url = models.TextField(blank=True)
    lineitems_url = models.TextField(blank=True)
    grade_scopes = models.JSONField(default=list)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["platform", "deployment_id", "context_id"], name="one_row_a_context"
            )
        ]

    def __str__(self) -> str:
        return self.title or self.context_id


class Link(models.Model):
    """An assignment that an LMS course links to, and the column of its gradebook that it fills."""

    context = models.ForeignKey(Context, models.CASCADE, related_name="links")
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="lti_links")
    resource_link_id = models.CharField(max_length=255)
    #: Empty if the launch named no column.
    lineitem_url = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["context", "resource_link_id"], name="one_row_a_link")
        ]

    def __str__(self) -> str:
        return f"{self.assignment} in {self.context}"


class Launch(models.Model):
    """A verified launch message.

    The row stops its nonce being used again, and lasts a few hours.
    """

    nonce = models.CharField(max_length=64, unique=True)
    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    #: The fields of a `claims.Message`.
    message = models.JSONField()
    #: Digests of the cookies of the browser that began it, and of the new tab that it opened.
    browser = models.CharField(max_length=64)
    tab = models.CharField(max_length=64, blank=True)
    has_signed_in = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        verbose_name_plural = "launches"

    def __str__(self) -> str:
        return f"Launch {self.pk} from {self.platform}"


class RegistrationLink(models.Model):
    """An administrator's permission for one LMS to register itself.

    It is deleted when it is used.
    """

    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Registration link {self.pk}"
