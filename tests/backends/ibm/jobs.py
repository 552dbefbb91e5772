"""The stand-in's jobs, which wait, run and end on its clock."""

from datetime import timedelta

LIVE = ("Queued", "Running")
SECONDS_A_QUEUED_JOB = 100_000
SECONDS_TO_RUN = 5


class Job:
    def __init__(self, id_, posted, instance, created, queue):
        self.id, self.posted, self.instance, self.created = id_, posted, instance, created
        self.backend, self.tags = posted["backend"], posted.get("tags", [])
        start = created + timedelta(seconds=queue * SECONDS_A_QUEUED_JOB)
        #: When it took, or will take, each state.
        self.history = [
            (created, {"status": "Queued"}),
            (start, {"status": "Running"}),
            (start + timedelta(seconds=SECONDS_TO_RUN), {"status": "Completed"}),
        ]

    def state(self, moment):
        return [state for since, state in self.history if since <= moment][-1]

    def become(self, moment, status, **details):
        """Take a state from now on, in place of whatever was to come."""
        self.history = [entry for entry in self.history if entry[0] <= moment]
        self.history.append((moment, {"status": status, **details}))

    def has_run(self, moment):
        """Whether it has cost anything."""
        charged = ("Running", "Completed")
        return any(since <= moment and state["status"] in charged for since, state in self.history)

    def as_json(self, moment, whole=False):
        shown = {k: v for k, v in self.posted.items() if k != "params" or whole}
        return shown | {
            "id": self.id,
            "program": {"id": self.posted["program_id"]},
            "created": self.created.isoformat().replace("+00:00", "Z"),
            "state": self.state(moment),
        }
