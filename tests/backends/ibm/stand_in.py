"""A loopback server that answers as much of IBM's API as the client uses, and injects faults.

Its replies satisfy the client. They are no evidence of what IBM's service would accept.
"""

import base64
import json
import threading
import time
import traceback
from dataclasses import dataclass
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qs, urlsplit

from tests.backends.ibm.devices import Device

KEY = "made-up-key-for-the-stand-in"
API = "/experimental/api/v1"  # The client rewrites the host of any other URL.
FREE = "crn:v1:bluemix:public:quantum-computing:us-east:a/0:free::"
PAID = "crn:v1:bluemix:public:quantum-computing:us-east:a/0:paid::"
INSTANCES = {PAID: ("company", "Premium", "paid"), FREE: ("classroom", "Open", "free")}
LIVE = ("Queued", "Running")
DROP = "drop the connection"

# A job that is quick to compile and to run.
SUBMIT = "submit 15 --base 7 --phase-bits 4 --layout recycled --backend ibm_north --shots 50 --yes"


@dataclass
class Fault:
    request: str
    reply: Any
    stored: bool
    times: float
    skip: int


class StandIn:
    def __init__(self):
        self.devices = {
            FREE: [Device("ibm_north", queue=9), Device("ibm_south", queue=4)],
            PAID: [Device("ibm_costly", queue=0)],
        }
        self.usage = {"usage_limit_seconds": 600, "usage_consumed_seconds": 0}
        self.jobs = {}
        #: Jobs that exist, but that lists do not show yet.
        self.unlisted = set()
        self.requests = []
        self.faults = []
        #: The status of a new job.
        self.start_as = "Queued"
        self._lock = threading.RLock()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.stand_in = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def environment(self):
        return {
            "IAM_URL": self.url,
            "GLOBAL_SEARCH_URL": self.url + "/search",
            "GLOBAL_CATALOG_URL": self.url + "/catalog",
            "QISKIT_IBM_URL": self.url + API,
            "QISKIT_IBM_TOKEN": KEY,
            # Or the client inspects the whole stack for each request.
            "USAGE_DATA_OPT_OUT": "True",
        }

    def fail(self, request, reply, *, stored=False, times=1, skip=0):
        """Answer a request such as "POST /jobs" badly, after `skip` good answers.

        `reply` is an HTTP status, `DROP`, or a function that returns one, or None for the usual
        answer. `stored` lets the request take effect first.
        """
        self.faults.append(Fault(request, reply, stored, times, skip))

    def live(self):
        return [job["id"] for job in self.jobs.values() if job["state"]["status"] in LIVE]

    def finish(self, status="Completed", **details):
        """End every live job."""
        for job_id in self.live():
            self.jobs[job_id]["state"] = {"status": status, **details}

    def answer(self, method, path, query, headers, body):
        request = f"{method} {path}"
        with self._lock:
            self.requests.append(request)
            fault = next((f for f in self.faults if f.request == request and f.times > 0), None)
            if fault and fault.skip:
                fault.skip, fault = fault.skip - 1, None
            if fault is None:
                return self._route(method, path, query, headers, body)
            fault.times -= 1
            usual = self._route(method, path, query, headers, body) if fault.stored else None
        reply = fault.reply() if callable(fault.reply) else fault.reply
        if reply is None:
            return usual or self._route(method, path, query, headers, body)
        # A careless server, to show that no message repeats the credentials.
        return reply, {"errors": [f"fault for {KEY}, {headers['Authorization']}"]}

    def _route(self, method, path, query, headers, body):
        crn = headers["Service-CRN"]
        devices = {device.name: device for device in self.devices.get(crn, ())}
        jobs = {id_: job for id_, job in self.jobs.items() if job["instance"] == crn}
        match method, *path.strip("/").split("/"):
            case "POST", "identity", "token":
                if parse_qs(body.decode())["apikey"] != [KEY]:
                    return 400, {"errorMessage": "Provided API key could not be found."}
                return 200, {"access_token": _access_token()}
            case _ if not headers.get("Authorization", "").startswith("Bearer "):
                return 401, {}
            case "POST", "search", *_:
                return 200, {"items": [_instance(crn) for crn in INSTANCES]}
            case "GET", "catalog", plan:
                price = next(price for _, name, price in INSTANCES.values() if name == plan)
                overview = {"en": {"display_name": plan}}
                return 200, {"overview_ui": overview, "metadata": {"pricing": {"type": price}}}
            case "GET", "instances", "usage":
                return 200, self.usage if crn == FREE else {}
            case "GET", "backends":
                return 200, {"devices": [{"name": name} for name in devices]}
            case "GET", "backends", name, part if name in devices:
                device = devices[name]
                status = {"state": True, "status": device.state, "length_queue": device.queue}
                parts = {"configuration": device.config, "properties": device.properties}
                return 200, parts.get(part, status)
            case "POST", "jobs":
                return 200, _without_params(self._store(json.loads(body), crn))
            case "GET", "jobs":
                return 200, self._list(jobs, query)
            case _, "jobs", job_id, *action if job_id in jobs:
                return self._job(jobs[job_id], action, query, devices)
        return 404, {}

    def _store(self, posted, crn):
        job = posted | {
            "id": f"job{len(self.jobs) + 1}",
            "instance": crn,
            "program": {"id": posted["program_id"]},
            "created": datetime.now(UTC).isoformat(),
            "state": {"status": self.start_as},
        }
        self.jobs[job["id"]] = job
        return job

    def _list(self, jobs, query):
        found = [
            _without_params(job)
            for job in reversed(jobs.values())
            if job["id"] not in self.unlisted
            and set(query.get("tags", ())) <= set(job.get("tags", ()))
            and (query.get("pending") != ["true"] or job["state"]["status"] in LIVE)
        ]
        page = found[int(query.get("offset", [0])[0]) :][: int(query["limit"][0])]
        return {"jobs": page, "count": len(found)}

    def _job(self, job, action, query, devices):
        status = job["state"]["status"]
        if action == ["cancel"]:
            if status not in LIVE:
                return 409, {}
            job["state"] = {"status": "Cancelled"}
            return 204, ""
        if action == ["results"]:
            return 200, devices[job["backend"]].run(job["params"]) if status == "Completed" else ""
        return 200, _without_params(job) if "exclude_params" in query or job.get("private") else job


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        path, query = url.path.removeprefix(API), parse_qs(url.query)
        try:
            status, reply = self.server.stand_in.answer(
                self.command, path, query, self.headers, body
            )
        except Exception:
            # A status that nothing retries, so that the test fails at once.
            traceback.print_exc()
            status, reply = 422, {}
        if status == DROP:
            return
        content = (reply if isinstance(reply, str) else json.dumps(reply)).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(content)))
        if status >= 500:
            # Spares the client's own, much longer pauses between its retries.
            self.send_header("Retry-After", "1")
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *_):
        pass


def _without_params(job):
    return {key: value for key, value in job.items() if key != "params"}


def _instance(crn):
    name, plan, _ = INSTANCES[crn]
    doc = {"extensions": {"allocated": True}}
    return {"crn": crn, "name": name, "tags": [], "service_plan_unique_id": plan, "doc": doc}


def _access_token():
    now = int(time.time())
    parts = [json.dumps({"alg": "none"}), json.dumps({"iat": now, "exp": now + 3600}), "unsigned"]
    return ".".join(base64.urlsafe_b64encode(part.encode()).decode().rstrip("=") for part in parts)
