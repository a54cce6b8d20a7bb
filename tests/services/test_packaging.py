"""The wheel and the container files."""

import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import requests
import yaml

from hicats_cli.embedded_valkey import answers
from jsp.search.kernels.cache import CACHE_FOLDER
from jsp.solver import warm_up
from tests.services.shops import TINY_OPTIMUM, TINY_SHOP, checked_plan
from tests.services.stack import HICATS, Stack, eventually, free_port

ROOT = Path(__file__).parents[2]
COMPOSE = ROOT / "docker-compose.yml"
TOKEN = "0123456789abcdef"


def output_of(*command, cwd=None):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, cwd=cwd)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install_wheel(folder):
    """A new environment with the wheel, built from the same files as the image. Returns its packages."""
    (folder / "source").mkdir()
    for name in re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / "source" / name)
    output_of(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=folder / "source")
    shutil.rmtree(folder / "source")
    venv.create(folder / "env", symlinks=True)
    python = folder / "env" / "bin" / "python"
    install = ("install", "--no-deps", "--no-index", "--disable-pip-version-check")
    output_of(sys.executable, "-m", "pip", "--python", python, *install, *folder.glob("*.whl"))
    # Dependencies are borrowed to save a download. The checkout is not, as their .pth files are not read.
    (site_packages,) = folder.glob("env/lib/*/site-packages")
    (site_packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return site_packages


def test_the_wheel_solves_and_serves_outside_the_checkout(tmp_path):
    site_packages, hicats = install_wheel(tmp_path), tmp_path / "env" / "bin" / "hicats"
    found = output_of(hicats.with_name("python"), "-c", "import runlog; print(runlog.__file__)", cwd=tmp_path)
    assert found.startswith(str(site_packages))
    warm_up()
    # As in the image: kernels that were compiled elsewhere, and a cache that is empty.
    caches = {"HICATS_PREBUILT_KERNELS": str(CACHE_FOLDER.parent), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with Stack(tmp_path, command=[hicats], env=caches) as stack:
        example = stack.get("/examples").json()["examples"][0]
        run = stack.ended(stack.submit(stack.get(f"/examples/{example['id']}").json(), time_limit=0.1))
        assert len(checked_plan(stack, run["id"]).schedule) == example["operations"]
        assert stack.get(f"/runs/{run['id']}/schedule?format=html").ok
        assert stack.get("/docs").ok
        page = requests.get(f"{stack.url}/runs/{run['id']}", timeout=30).text
        assets = re.findall(r'"(/assets/[^"]+)"', page)
        assert assets
        assert all(requests.get(stack.url + asset, timeout=30).ok for asset in assets)
        assert "Compiling" not in stack.process.output


def test_the_compose_file_is_valid_has_no_secret_and_publishes_only_the_api():
    schema = ("--builtin-schema", "vendor.compose-spec")
    assert "ok" in output_of(sys.executable, "-m", "check_jsonschema", *schema, COMPOSE)
    services = yaml.safe_load(COMPOSE.read_text())["services"]
    assert [name for name, service in services.items() if {"ports", "network_mode"} & set(service)] == ["api"]
    environment = services["api"]["environment"]
    assert environment["HICATS_PLANNER_TOKENS"].startswith("${HICATS_PLANNER_TOKENS:?")
    assert environment["HICATS_VIEWER_TOKENS"] is environment["HICATS_FLOOR_TOKENS"] is None


def test_the_compose_commands_work_as_plain_processes(cluster):
    services = yaml.safe_load(COMPOSE.read_text())["services"]
    redis_port, api_port = free_port(), free_port()

    def here(text):
        """Containers' addresses become free ports on loopback, and a variable its default or a token."""
        places = {"redis:6379": f"127.0.0.1:{redis_port}", "0.0.0.0": "127.0.0.1", "8000": api_port}
        text = re.sub("|".join(map(re.escape, places)), lambda match: places[match[0]], text)
        return re.sub(r"\$\{\w+:([-?])(.*)\}", lambda match: TOKEN if match[1] == "?" else match[2], text)

    def start(name):
        environment = {key: here(value) for key, value in services[name]["environment"].items() if value}
        return cluster.start([*HICATS, *map(here, services[name]["command"])], environment)

    (cluster.folder / "volume").mkdir()
    place = ["--bind", "127.0.0.1", "--port", redis_port, "--dir", cluster.folder / "volume"]
    cluster.start([*map(here, services["redis"]["command"]), *place])
    eventually(lambda: answers(here(services["api"]["environment"]["HICATS_REDIS_URL"])))
    start("worker")
    cluster.connect(start("api"))

    output_of(sys.executable, *map(here, services["api"]["healthcheck"]["test"][2:]))
    assert cluster.get("/runs").status_code == 401
    planner = {"Authorization": f"Bearer {TOKEN}"}
    assert (
        "hicats_memory_limit_bytes 2.147483648e+09"
        in requests.get(f"{cluster.url}/metrics", headers=planner, timeout=30).text
    )
    run_id = cluster.post("/runs", json={"problem": TINY_SHOP}, headers=planner).json()["id"]
    events = [event for _, event in cluster.events(run_id, headers=planner)]
    assert [event["makespan"] for event in events if event["type"] == "improved"][-1] == TINY_OPTIMUM
