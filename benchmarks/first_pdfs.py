"""Times first PDFs on whichever commit is on the path, so it uses only what every release has.

For each station's id that it reads, it prints the seconds of CPU time for a page of its PDF.
"""

import io
import sys
import time
from importlib import import_module
from importlib.util import find_spec

import django
from pypdf import PdfReader


def main() -> None:
    django.setup()
    from django.contrib.auth.models import User
    from django.test import Client

    client = Client(headers={"host": "localhost"})
    user = User.objects.create_user("engineer")
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    client.get("/stations/")  # a server, too, has imported its views
    room = "reports.documents" if find_spec("reports.documents") else "reports"
    import_module(f"{room}.pdf.render").warm_up()
    for line in sys.stdin:
        start = time.process_time()
        response = client.get(f"/stations/{int(line)}/exhibit.pdf")
        seconds = time.process_time() - start
        print(seconds / len(PdfReader(io.BytesIO(response.content)).pages), flush=True)


if __name__ == "__main__":
    main()
