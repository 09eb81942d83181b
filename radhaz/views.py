import logging
from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.urls import reverse_lazy

from stations.jobs.housekeeping import a_worker_is_alive

from .serving.health import try_writing

logger = logging.getLogger(__name__)


@login_not_required
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        User.objects.exists()
        worker = "alive" if a_worker_is_alive() else "none"
    except Error as error:
        logger.error("The health check could not read the database: %s", error)
        return HttpResponse("database unavailable\n", "text/plain", status=503)
    try:
        try_writing()
    except (Error, OSError) as error:
        logger.error("The health check could not write to the database: %s", error)
        return HttpResponse(f"database not writable\nworker: {worker}\n", "text/plain", status=503)
    return HttpResponse(f"ok\nworker: {worker}\n", "text/plain")


class SignIn(auth_views.LoginView):
    template_name = "radhaz/accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            no_accounts=not User.objects.exists(), has_mail=bool(settings.MAIL_SERVER), **kwargs
        )


class ChangePassword(SuccessMessageMixin[Any], auth_views.PasswordChangeView):
    template_name = "radhaz/accounts/password.html"
    success_url = reverse_lazy("inventory")
    success_message = "Your password is changed."
