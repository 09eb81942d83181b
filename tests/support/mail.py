"""A real SMTP server on loopback, which keeps what it is sent."""

import contextlib
import email
import email.policy
import re
import socket

from aiosmtpd.controller import Controller


class MailCatcher(contextlib.AbstractContextManager):
    def __init__(self):
        self.received, self.refusal, self._controller = [], None, None
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"smtp://127.0.0.1:{self.port}"

    def __exit__(self, *error):
        self.stop()

    def start(self, **options):
        self._controller = Controller(
            self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=60, **options
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
        self._controller = None

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if self.refusal:
            return self.refusal(message)
        message.recipients = envelope.rcpt_tos
        self.received.append(message)
        return "250 OK"

    def to(self, name):
        return [each for each in self.received if each.recipients == [f"{name}@example.com"]]


def link_in(message):
    return re.search(r"https?://\S+", message.get_content())[0]
