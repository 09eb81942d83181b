"""The rules of review, as one page of the Django admin."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from .review.models import ReviewRules


class RulesForm(forms.ModelForm[ReviewRules]):
    class Meta:
        model = ReviewRules
        fields = ["forbid_own_approval"]
        help_texts = {
            "forbid_own_approval": "Whoever issued a revision, or made an edit in it since the "
            "last approval, cannot approve it. That goes for admins too. Otherwise they are warned."
        }


@admin.register(ReviewRules)
class RulesAdmin(admin.ModelAdmin[ReviewRules]):
    form = RulesForm

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        rules, _ = ReviewRules.objects.get_or_create(pk=1)
        return redirect("admin:reports_reviewrules_change", rules.pk)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: ReviewRules | None = None) -> bool:
        return False
