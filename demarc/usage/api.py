from rest_framework import serializers

from demarc.accounts.api import Accounts
from demarc.core.api.resources import Resource
from demarc.usage import actions
from demarc.usage.downloads import BAD_ROWS
from demarc.usage.models import CallFile, Factor, Source


class FactorSerializer(serializers.ModelSerializer[Factor]):
    class Meta:
        model = Factor
        fields = [
            *("id", "account", "kind", "percent", "circuit", "office", "lata", "source"),
            *("received_date", "start_date", "usage_date", "end_date"),
        ]


class Factors(Resource):
    queryset, serializer_class = Factor.objects.none(), FactorSerializer
    filterset_fields = ["account", "kind"]


class SourceSerializer(serializers.ModelSerializer[Source]):
    class Meta:
        model = Source
        fields = ["id", "name", "format", "time_zone"]


class Sources(Resource):
    queryset, serializer_class = Source.objects.none(), SourceSerializer
    filterset_fields = ["name"]


class CallFileSerializer(serializers.ModelSerializer[CallFile]):
    class Meta:
        model = CallFile
        fields = ["id", "name", "status", "progress", "message", "received_at", *CallFile().counts]


class CallFiles(Resource):
    queryset, serializer_class = CallFile.objects.none(), CallFileSerializer
    filterset_fields = ["status", "name"]
    list_actions = [actions.Upload, actions.Release]
    record_actions = [actions.BackOut]
    downloads = [BAD_ROWS]


Accounts.extend(actions=[actions.ReportFactor])
