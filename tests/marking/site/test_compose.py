"""What can be told of docker/ by reading it. tests/system runs its commands."""

import os
import re
import subprocess

import pytest

from tests.support.servers.compose import DOCKER, VARIABLE, read_compose
from tests.support.servers.processes import SCRIPTS

EXAMPLE = dict(re.findall(r"^(\w+)=(.*)$", (DOCKER / "example.env").read_text(), re.MULTILINE))
SERVICES = read_compose(dict.fromkeys(EXAMPLE, "placeholder"))["services"]


def validate(path):
    command = [SCRIPTS / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", path]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_file_meets_the_compose_specification(tmp_path):
    done = validate(DOCKER / "compose.yaml")
    assert done.returncode == 0, done.stdout + done.stderr

    mistyped = tmp_path / "compose.yaml"
    mistyped.write_text((DOCKER / "compose.yaml").read_text().replace("retries:", "retrys:"))
    assert "retrys" in validate(mistyped).stdout


def test_the_example_names_every_variable_and_cannot_be_used_as_it_stands():
    named = {name for name, *_ in VARIABLE.findall((DOCKER / "compose.yaml").read_text()) if name}
    assert dict.fromkeys(named, "") == EXAMPLE
    with pytest.raises(KeyError):
        read_compose(EXAMPLE)


def test_the_manual_has_every_variable():
    manual = (DOCKER.parent / "docs/administration.md").read_text()
    names = {*EXAMPLE, *SERVICES["web"]["environment"]}
    assert [name for name in names if f"`{name}`" not in manual] == []


@pytest.mark.parametrize("name", sorted(set(SERVICES) - {"migrate"}))
def test_a_service_is_checked_and_restarted(name):
    assert SERVICES[name]["healthcheck"]["test"]
    assert SERVICES[name]["restart"] == "unless-stopped"


def test_only_the_web_server_has_a_port_and_that_on_loopback():
    ports = [port for service in SERVICES.values() for port in service.get("ports", [])]
    assert ports == SERVICES["web"]["ports"] == ["127.0.0.1:8000:8000"]


def test_the_command_finds_its_compose_file_and_lends_the_present_folder(tmp_path):
    (tmp_path / "docker").write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
    (tmp_path / "docker").chmod(0o700)
    (tmp_path / "stepmark").symlink_to(DOCKER / "stepmark")
    env = {"PATH": f"{tmp_path}:{os.defpath}"}
    asked = subprocess.check_output(["./stepmark", "backup", "a b"], cwd=tmp_path, env=env)
    words = asked.decode().splitlines()
    assert words[words.index("--file") + 1] == str(DOCKER / "compose.yaml")
    assert words[words.index("--volume") + 1] == f"{tmp_path}:{words[words.index('--workdir') + 1]}"
    assert words[-4:] == ["web", "stepmark", "backup", "a b"]


def test_the_image_is_built_by_the_makefiles_uv_from_files_that_are_let_in():
    dockerfile = (DOCKER / "Dockerfile").read_text()
    version = re.search(r"UV_VERSION := (\S+)", (DOCKER.parent / "Makefile").read_text())[1]
    assert f"uv=={version}\n" in dockerfile

    copied = " ".join(re.findall(r"^COPY (?!--from)(.+) \S+$", dockerfile, re.MULTILINE)).split()
    let_in = re.findall(r"^!(.+)$", (DOCKER.parent / ".dockerignore").read_text(), re.MULTILINE)
    assert sorted(copied) == sorted(let_in)
    assert all((DOCKER.parent / name).exists() for name in copied)
