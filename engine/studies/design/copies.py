"""A project with one girder or its section changed, and not validated again: a search makes hundreds of them."""

from typing import Any

from engine.model.project import Project


def with_girder(project: Project, name: str, **values: Any) -> Project:
    girders = {**project.girders, name: project.girders[name].model_copy(update=values)}
    return project.model_copy(update={"girders": girders})


def with_section(project: Project, girder: str, **values: Any) -> Project:
    key = project.girders[girder].section
    sections = {**project.sections, key: project.sections[key].model_copy(update=values)}
    return project.model_copy(update={"sections": sections})
