from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("stations", "0015_job"), ("reports", "0008_work_in_progress")]

    operations = [
        migrations.RemoveField("siteverdict", "at"),
        *(migrations.RemoveField("upload", name) for name in ("percent", "state", "step")),
    ]
