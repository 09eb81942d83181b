"""The People page: invitations, password links, lockouts and waiting mail."""

from django.conf import settings
from django.contrib import messages
from django.contrib.admin.models import ADDITION, CHANGE, LogEntry
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from radhaz.roles import role_of, set_role
from stations.forms.shared import writing_if_posted
from stations.jobs.housekeeping import a_worker_is_alive
from stations.transactions import writing

from . import links, lockouts, outbox
from .forms import InvitationForm
from .models import Kind, Message

admins_only = permission_required("auth.change_user", raise_exception=True)


def _record(request: HttpRequest, user: User, what: str, flag: int = CHANGE) -> None:
    """Adds an entry to the account's history in the Django admin."""
    assert request.user.pk
    LogEntry.objects.log_actions(request.user.pk, User.objects.filter(pk=user.pk), flag, what)


@admins_only
def people(request: HttpRequest) -> HttpResponse:
    users = User.objects.prefetch_related("groups")
    ordered = sorted(users, key=lambda user: (not user.is_active, user.username.casefold()))
    context = {
        "people": [(user, role_of(user), links.is_invited(user)) for user in ordered],
        "lockouts": lockouts.current(),
        "has_mail": bool(settings.MAIL_SERVER),
        "mails": [mail | {"label": Kind(mail["kind"]).label} for mail in outbox.waiting_mails()],
        "has_worker": a_worker_is_alive(),
    }
    return render(request, "radhaz/accounts/people.html", context)


@admins_only
@never_cache
def invite(request: HttpRequest) -> HttpResponse:
    with writing_if_posted(request) as posted:
        form = InvitationForm(posted)
        if form.is_valid():
            user = form.save(commit=False)
            user.set_unusable_password()
            set_role(user, form.cleaned_data["role"])
            _record(request, user, f"Invited as {role_of(user)}.", ADDITION)
            return (_mail_link if settings.MAIL_SERVER else _show_link)(request, user)
    context = {"form": form, "has_mail": bool(settings.MAIL_SERVER)}
    return render(request, "radhaz/accounts/invite.html", context)


@admins_only
@never_cache
def password_link(request: HttpRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    if not user.is_active:
        messages.error(request, f"The account {user} is deactivated. Make it active first.")
        return redirect("people")
    can_mail = bool(settings.MAIL_SERVER and user.email)
    way = request.POST.get("action")
    if way == "show" or (way == "mail" and can_mail):
        with writing():
            links.end_links(user)
            return (_mail_link if way == "mail" else _show_link)(request, user)
    context = {"person": user, "can_mail": can_mail, "is_new": links.is_invited(user)}
    return render(request, "radhaz/accounts/password_link.html", context)


def _mail_link(request: HttpRequest, user: User) -> HttpResponse:
    kind = Kind.INVITATION if links.is_invited(user) else Kind.RESET
    Message.objects.create(user=user, kind=kind, by=request.user.get_username())
    _record(request, user, f"Mailed a password link to {user.email}.")
    what = "An invitation" if kind == Kind.INVITATION else "A password link"
    messages.success(request, f"{what} is on its way to {user.email}.")
    return redirect("people")


def _show_link(request: HttpRequest, user: User) -> HttpResponse:
    """No redirect follows: the link would have to be stored to outlast one."""
    link, token = links.new_link(user, shown_to=request.user.pk)
    _record(request, user, "Made a password link to hand over.")
    context = {"link": link, "url": links.url_of(token), "is_whole": bool(settings.BASE_URL)}
    return render(request, "radhaz/accounts/hand_over.html", context)


@admins_only
@require_POST
def unlock(request: HttpRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    lockouts.lift(user.username)
    _record(request, user, "Unlocked.")
    messages.success(request, f"{user} can sign in again.")
    return redirect("people")


@admins_only
@require_POST
def retry_mail(request: HttpRequest) -> HttpResponse:
    outbox.try_again_now()
    messages.success(request, "The waiting mail will be tried again in a few seconds.")
    return redirect("people")


@admins_only
@require_POST
def discard_mail(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    if outbox.waiting().filter(user=user, kind=kind).delete()[0]:
        messages.success(request, f"That mail for {user} is discarded.")
    else:
        messages.warning(request, f"That mail for {user} is no longer waiting.")
    return redirect("people")
