"""What people do for their own account."""

from typing import cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST

from radhaz.roles import ROLES, role_of
from stations.forms.shared import posted

from . import links
from .forms import AddressForm, ForgottenForm, TokenForm
from .resets import queue_reset
from .tokens import TooManyTokensError, new_token


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form, has_mail = ForgottenForm(posted(request)), bool(settings.MAIL_SERVER)
    if has_mail and form.is_valid():
        queue_reset.enqueue(form.cleaned_data["name"])
        messages.success(
            request,
            "If that account exists and has an email address, a link is on its way there. "
            "It works for an hour. If none comes, ask your RadHaz admin.",
        )
        return redirect("login")
    return render(request, "radhaz/accounts/forgotten.html", {"form": form, "has_mail": has_mail})


@login_not_required
@never_cache
@sensitive_post_parameters()
def set_password(request: HttpRequest) -> HttpResponse:
    """Opening the link does not spend it, since mail scanners open links too."""
    token = request.GET.get("token", "")
    if link := links.live_link(token):
        form = SetPasswordForm(link.user, posted(request))
        if not form.is_valid():
            context = {"form": form, "person": link.user, "is_new": links.is_invited(link.user)}
            return render(request, "radhaz/accounts/set_password.html", context)
        if spent := links.spend(token, password_hash=form.save(commit=False).password):
            user, revoked = spent
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            messages.success(request, f"Your password is set. You are signed in as {user}.")
            if revoked:
                messages.warning(request, revoked)
            return redirect("inventory")
    context = {"has_mail": bool(settings.MAIL_SERVER)}
    return render(request, "radhaz/accounts/dead_link.html", context, status=410)


@sensitive_post_parameters()
def address(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form = AddressForm(user, posted(request))
    if not form.is_valid():
        context = {"form": form, "has_mail": bool(settings.MAIL_SERVER)}
        return render(request, "radhaz/accounts/address.html", context)
    user.email = form.cleaned_data["email"]
    user.save(update_fields=["email"])
    messages.success(request, f"Your email address is {user.email or 'removed'}.")
    return redirect("account")


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, secret = cast(User, request.user), ""
    form = TokenForm(posted(request))
    if form.is_valid():
        try:
            # No redirect follows: the secret would have to be stored to outlast one.
            secret, form = new_token(user, form.cleaned_data["name"]), TokenForm()
        except TooManyTokensError as error:
            form.add_error("name", str(error))
    context = {
        "role": ROLES.get(role_of(user), "No role: reads and downloads"),
        "tokens": user.tokens.all(),
        "form": form,
        "secret": secret,
    }
    return render(request, "radhaz/accounts/account.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    if token := cast(User, request.user).tokens.filter(pk=pk).first():
        token.delete()
        messages.success(request, f"The token “{token.name}” is revoked.")
    else:
        messages.warning(request, "You have no such token. It may be revoked already.")
    return redirect("account")
