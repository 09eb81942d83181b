"""A program's client for the API. Every answer is held against the published schema."""

import json
from functools import cache

import jsonschema
from django.contrib.auth.models import User
from django.test import Client
from django.urls import resolve

from radhaz.accounts.tokens import new_token
from radhaz.roles import set_role
from tests.support.stations import FENCED

BAND = {"frequency_mhz": 14250, "gain_dbi": 49, "power_w": 100}
DISH = {"site": "Mesa", "name": "Dish", "diameter_m": 2.4, "measures": FENCED, "bands": [BAND]}


@cache
def _published():
    document = Client().get("/api/v1/openapi.json").json()
    for model in document["components"]["schemas"].values():
        model["additionalProperties"] = False  # so that no key goes undescribed
    return document


@cache
def _validator(route, method, status):
    document = _published()
    operation = document["paths"]["/" + route.replace("<int:id>", "{id}")][method]
    content = operation["responses"][str(status)].get("content", {})
    schema = content.get("application/json", {}).get("schema")
    return schema and jsonschema.Draft202012Validator(document | schema)


class Program:
    def __init__(self, role="engineer"):
        self.user, _ = User.objects.get_or_create(username=role)
        set_role(self.user, role)
        self.token = new_token(self.user, "Tests")
        self.client = Client(headers={"Authorization": f"Bearer {self.token}"})

    def send(self, method, path, body=None, etag=None):
        path = "/api/v1/" + path.rpartition("/api/v1/")[2]
        text = body if isinstance(body, str | bytes) else "" if body is None else json.dumps(body)
        headers = {} if etag is None else {"If-Match": etag}
        response = self.client.generic(method, path, text, "application/json", headers=headers)
        route = resolve(path.partition("?")[0]).route
        if validator := _validator(route, method.lower(), response.status_code):
            validator.validate(response.json())
        return response

    def ok(self, method, path, body=None, etag=None):
        response = self.send(method, path, body, etag)
        assert response.status_code < 300, response.text
        return response.json()

    def get(self, path):
        return self.ok("GET", path)

    def add(self, **fields):
        return self.ok("POST", "stations/", DISH | fields)

    def patch(self, item, **fields):
        return self.ok("PATCH", item["links"]["self"], fields)

    def refused(self, method, path, body=None):
        """The messages, by field."""
        response = self.send(method, path, body)
        assert response.status_code == 422, response.text
        return {error["field"]: error["message"] for error in response.json()["errors"]}
