"""Engineers and reviewers are Django groups. An admin is a superuser."""

from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User

ROLES = {
    "engineer": "Engineer: creates, edits, imports and issues",
    "reviewer": "Reviewer: reads, downloads, approves and returns",
    "admin": "Admin: does everything, and manages accounts",
}
GROUPS = {"engineer": "Engineers", "reviewer": "Reviewers"}
_PERMISSIONS = {
    "engineer": ("add_station", "change_station", "change_site", "add_revision"),
    "reviewer": ("add_decision",),
}


def create_roles(*, using: str, apps: Apps = installed_apps, **kwargs: Any) -> None:
    if not {"auth", "stations", "reports"} <= {app.label for app in apps.get_app_configs()}:
        return  # migrated only part of the way
    for label in ("stations", "reports"):
        create_permissions(installed_apps.get_app_config(label), 0, using=using, apps=apps)
    for role, codenames in _PERMISSIONS.items():
        group, _ = Group.objects.using(using).get_or_create(name=GROUPS[role])
        group.permissions.set(Permission.objects.using(using).filter(codename__in=codenames))


def role_of(user: User) -> str:
    if user.is_superuser:
        return "admin"
    names = {group.name for group in user.groups.all()}
    return next((role for role, name in GROUPS.items() if name in names), "")


def set_role(user: User, role: str) -> None:
    user.is_staff = user.is_superuser = role == "admin"
    user.save()
    user.groups.set(Group.objects.filter(name=GROUPS.get(role, "")))
