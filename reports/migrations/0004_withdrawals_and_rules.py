import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0003_firm"),
    ]

    operations = [
        migrations.CreateModel(
            name="ReviewRules",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "forbid_own_approval",
                    models.BooleanField(
                        default=False,
                        verbose_name="Forbid approving one’s own work",
                    ),
                ),
            ],
            options={
                "verbose_name": "review rules",
                "verbose_name_plural": "review rules",
            },
        ),
        migrations.AddField(
            model_name="batch",
            name="holds",
            field=models.CharField(
                choices=[("approved", "Approved revisions"), ("current", "Current exhibits")],
                default="current",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="batchitem",
            name="revision",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="reports.revision",
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="despite_method",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="decision",
            name="is_own_work",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="review",
            name="state",
            field=models.CharField(
                choices=[
                    ("pending", "Awaiting review"),
                    ("approved", "Approved"),
                    ("returned", "Returned"),
                    ("withdrawn", "Approval withdrawn"),
                ],
                db_index=True,
                max_length=10,
            ),
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("by", models.CharField(max_length=150)),
                (
                    "decision",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="withdrawal",
                        to="reports.decision",
                    ),
                ),
            ],
        ),
    ]
