import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("stations", "0002_roof_tracking_and_measured_level"),
    ]

    operations = [
        migrations.CreateModel(
            name="MethodChange",
            fields=[
                (
                    "station",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="method_change",
                        serialize=False,
                        to="stations.station",
                    ),
                ),
                ("from_version", models.PositiveSmallIntegerField()),
                ("to_version", models.PositiveSmallIntegerField()),
                ("before", models.JSONField()),
                ("after", models.JSONField()),
            ],
        ),
    ]
