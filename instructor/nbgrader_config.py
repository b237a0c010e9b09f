"""Settings for nbgrader. Run its commands in this folder."""

import os
import sysconfig

# nbgrader starts a program called alembic, which is on PATH only in an activated environment.
os.environ["PATH"] = os.environ.get("PATH", "") + os.pathsep + sysconfig.get_path("scripts")

c = get_config()  # noqa: F821 - nbgrader provides this name

c.CourseDirectory.course_id = "facilitylab"
# The usual stub raises an error, which would stop "Run All" at the first blank answer.
c.ClearSolutions.code_stub = {"python": "pass  # your code here"}
c.ClearSolutions.text_stub = "*Double-click here, and write your answer.*"
c.Execute.timeout = 120
