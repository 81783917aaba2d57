"""Finds the packages, which pyproject.toml cannot: `packets/` ships inside `etcs_codec`."""

from setuptools import find_packages, setup

setup(packages=[*find_packages(include=["etcs_codec*"]), "etcs_codec.packets"])
