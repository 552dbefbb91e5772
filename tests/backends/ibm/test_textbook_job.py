from shor_qiskit.backends.ibm import records

SUBMIT = "submit 15 --base 7 --phase-bits 3 --layout full --backend ibm_north --shots 50 --yes"


def test_a_textbook_job_is_its_own_experiment_and_is_fetched_as_one(ibm, shor):
    job_id = shor(f"{SUBMIT} --textbook --json").json["job_id"]
    assert shor(f"{SUBMIT} --json").json["job_id"] != job_id
    ibm.finish()
    fetched = shor(f"fetch {job_id} --json").json
    assert (fetched["textbook"], fetched["order"]) == (True, 4)
    (record,) = (each for each in records.load_all() if each.job_id == job_id)
    assert shor(f"analyze {records.path_of(record.tag)} --json").json["textbook"] is True
