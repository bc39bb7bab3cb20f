"""An interrupt, in a real kernel."""

import time

import pytest
from jupyter_client.manager import start_new_kernel

# Each round is a new problem, so that the kernel is at work in the solver until it is interrupted.
LONG = """
print("started", flush=True)
for c in range(1, 10**9):
    get_ipython().run_cell_magic("ode", "--static", f"y^(60) + y' + {c} y = sin(t), at rest")
"""


@pytest.fixture
def kernel():
    manager, client = start_new_kernel(kernel_name="python3", startup_timeout=120)
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def value(client, code, expression="None"):
    reply = client.execute(code, user_expressions={"value": expression}, reply=True, timeout=120)["content"]
    assert reply["status"] == "ok", reply
    return reply["user_expressions"]["value"]["data"]["text/plain"]


def interrupt(manager, client):
    """Python drops an interrupt that lands in a finalizer, such as matplotlib's. It then says so."""
    manager.interrupt_kernel()
    while (message := client.get_iopub_msg(timeout=60))["msg_type"] != "error":
        if "Exception ignored in" in message["content"].get("text", ""):
            manager.interrupt_kernel()


def test_an_interrupt_during_a_long_solve_leaves_the_kernel_usable(kernel):
    manager, client = kernel
    value(client, "%load_ext expconv_nb\nimport mpmath\nkept = 42\n%ode y' = -y, y(0) = 1")
    for wait in (0.05, 0.4, 1.0):
        client.execute(LONG, stop_on_error=False)
        while "started" not in client.get_iopub_msg(timeout=120)["content"].get("text", ""):
            pass
        time.sleep(wait)
        interrupt(manager, client)
        assert client.get_shell_msg(timeout=60)["content"]["ename"] == "KeyboardInterrupt"

        cell = "%%ode -o s\ny'' + 3y' + 2y = 0\ny(0) = 0, y'(0) = 1"
        assert value(client, cell, "str(s), kept, mpmath.mp.dps") == "('e^(-t) - e^(-2t)', 42, 15)"
