from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("reports", "0008_work_in_progress")]

    operations = [
        migrations.DeleteModel("Heartbeat"),
        migrations.DeleteModel("Rendering"),
        migrations.RenameField("batch", "created_at", "at"),
        *(migrations.RemoveField("selection", name) for name in ("percent", "state", "step")),
    ]
