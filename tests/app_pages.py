"""Using pages through Streamlit's AppTest."""

from lxml import html

from postscen.workspace.worker import _work_on


def text_of(app):
    bodies = (element.proto.body for element in app.get("html"))
    shown = (body for body in bodies if not body.startswith(("<style", "<script")))
    text = " ".join(html.fromstring(f"<div>{body}</div>").text_content() for body in shown)
    assert not app.exception and "could not be d" not in text
    return text


def widget(widgets, label):
    return next(each for each in widgets if each.label.replace("\\", "") == label)


def click(app, label):
    return widget(app.button, label).click().run()


def fill(app, label, text):
    return widget(app.text_input, label).set_value(text).run()


def pick(app, label, option):
    box = widget(app.selectbox, label)
    return box.select_index(box.options.index(option)).run()


def open_tab(app, name):
    return widget(app.button_group, "View").set_value(name).run()


def add_topic(app, name):
    return click(open_tab(app, "Add…"), name)


def solve_queue(workspace):
    while job := workspace.jobs.claim():
        _work_on(workspace, job)
