import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("stations", "0011_column_choice")]

    operations = [
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("action", models.CharField(max_length=20)),
                ("group", models.UUIDField()),
                ("account_id", models.BigIntegerField(null=True)),
                ("by", models.CharField(blank=True, default="", max_length=150)),
                ("source", models.CharField(blank=True, default="", max_length=20)),
                ("station_id", models.BigIntegerField(null=True)),
                ("site_id", models.BigIntegerField(null=True)),
                ("revision_id", models.BigIntegerField(null=True)),
                ("person_id", models.BigIntegerField(null=True)),
                ("before", models.JSONField(default=dict)),
                ("after", models.JSONField(default=dict)),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["station_id", "site_id"], name="stations_ev_station_425299_idx"
                    ),
                    models.Index(fields=["site_id"], name="stations_ev_site_id_f08295_idx"),
                ]
            },
        )
    ]
