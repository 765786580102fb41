"""What a user asks for, a file each: the one code path behind the dialog and the toolbox.

A job touches no layer, project or widget, so it can run in a task.
"""
