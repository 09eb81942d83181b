import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("stations", "0008_units"),
    ]

    operations = [
        migrations.CreateModel(
            name="SiteVerdict",
            fields=[
                (
                    "site",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="stations.site",
                    ),
                ),
                ("fingerprint", models.CharField(max_length=64)),
                ("method_version", models.PositiveSmallIntegerField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("compliant", models.BooleanField(null=True)),
                ("conditions", models.JSONField(default=list)),
                ("roof_keep_out_m", models.FloatField(default=0.0)),
            ],
        ),
    ]
